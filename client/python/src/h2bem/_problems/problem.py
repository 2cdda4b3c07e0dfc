"""Turns the arguments of a solve into its request."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypedDict, TypeVar

from numpy.typing import ArrayLike

from h2bem._arguments import check_keywords, number, real, truth, whole
from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._problems.loads import Loads, by_group
from h2bem._problems.waves import Wave
from h2bem._wire import device_name, to_complex
from h2bem.v1 import problem_pb2 as pb

# A dict or a list of mixed data has no narrower type than object.
BoundaryData: TypeAlias = (
    ArrayLike | Wave | Callable[..., Any] | Mapping[Any, object] | Sequence[object]
)

# What a server takes in one request, less the other fields.
_MOST_DATA_BYTES = (64 << 20) - (64 << 10)


_Method = TypeVar("_Method", bound=Callable[..., Any])

_OPTIONS_HELP = """
            dirichlet: u.
            neumann: ∂u/∂n.
            velocity: The surface's, along n and in m/s. u is then in pascals.
            impedance: A value in units of ρc, or a dict of those by group.
            incident: A PlaneWave or a PointSource.
            exterior: Whether to solve outside. By default, yes if there is an incident wave.
            sound_speed: 343 m/s by default.
            density: 1.204 kg/m³ by default.
            tolerance: The operators' and fields'. By default it falls with the triangles' size.
            residual: The relative residual that ends the iteration; the tolerance by default.
            max_iterations: 500 by default.
            device: "auto", "cpu" or "cuda".
"""


def with_problem_options(method: _Method) -> _Method:
    """Ends the arguments in a method's help with those of ProblemOptions."""
    method.__doc__ = (method.__doc__ or "").rstrip() + _OPTIONS_HELP
    return method


class SolverOptions(TypedDict, total=False):
    """See Server.solve."""

    tolerance: float | None
    residual: float | None
    max_iterations: int | None
    device: str | None


class ProblemOptions(SolverOptions, total=False):
    """See Server.solve."""

    dirichlet: BoundaryData | None
    neumann: BoundaryData | None
    velocity: BoundaryData | None
    impedance: complex | Mapping[Any, complex] | None
    incident: Wave | str | Sequence[Wave | str] | None
    exterior: bool | None
    sound_speed: float | None
    density: float | None


def solver_options(options: SolverOptions) -> pb.SolverOptions:
    return pb.SolverOptions(
        tolerance=real(options.get("tolerance"), "tolerance"),
        residual=real(options.get("residual"), "residual"),
        max_iterations=whole(options.get("max_iterations"), "max_iterations"),
        device=device_name(options.get("device")),
    )


class Problem:
    """A problem without its wavenumber."""

    def __init__(self, mesh: Mesh, options: ProblemOptions) -> None:
        check_keywords(options, ProblemOptions.__annotations__)
        data = {what: options.get(what) for what in ("dirichlet", "neumann", "velocity")}
        impedance = options.get("impedance")
        is_dirichlet = data["dirichlet"] is not None
        others = data["neumann"], data["velocity"], impedance
        if is_dirichlet == any(each is not None for each in others):
            raise InvalidArgumentError(
                "give either dirichlet, or any of neumann, velocity and impedance: a problem has "
                "one kind of data on its whole surface"
            )
        self.mesh = mesh
        self.options = solver_options(options)
        self.loads = Loads(mesh, data, options.get("incident"))
        sides = {None: None, True: pb.Problem.SIDE_EXTERIOR, False: pb.Problem.SIDE_INTERIOR}
        self._common = pb.Problem(
            side=sides[truth(options.get("exterior"), "exterior")],
            condition="CONDITION_DIRICHLET" if is_dirichlet else "CONDITION_NEUMANN",
            impedances=[
                pb.Impedance(group=group, value=to_complex(number(value, "an impedance")))
                for group, value in by_group({} if impedance is None else impedance)
            ],
            sound_speed=real(options.get("sound_speed"), "sound_speed"),
            density=real(options.get("density"), "density"),
        )

    @property
    def sound_speed(self) -> float:
        return self._common.sound_speed if self._common.HasField("sound_speed") else 343

    def message(self, wavenumber: complex) -> pb.Problem:
        """The problem at this wavenumber, without the name of its mesh."""
        problem = pb.Problem()
        problem.CopyFrom(self._common)
        size = 0
        for load in self.loads.messages(wavenumber):
            size += load.ByteSize()
            if size > _MOST_DATA_BYTES:
                raise InvalidArgumentError(
                    "the boundary data exceed the 64 MiB of one solve: solve for fewer loads at a "
                    "time, or give a formula. The server keeps the operators in between"
                )
            problem.loads.append(load)
        return problem
