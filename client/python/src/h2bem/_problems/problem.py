"""Turns the arguments of a solve into its request."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias, TypeVar

from numpy.typing import ArrayLike

from h2bem._arguments import check_keywords, number, real, truth
from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._problems.answer import Answer, answer_message
from h2bem._problems.frequency_table import FrequencyTable, table_message
from h2bem._problems.loads import Loads, by_group
from h2bem._problems.media import optional_complex
from h2bem._problems.solver_options import SolverOptions, solver_options
from h2bem._problems.surroundings import SurroundingOptions, Surroundings
from h2bem._problems.waves import Wave
from h2bem._units import SOUND_SPEED
from h2bem._wire import to_complex
from h2bem.v1 import problem_pb2 as pb

# A dict or a list of mixed data has no narrower type than object.
BoundaryData: TypeAlias = (
    ArrayLike | Wave | FrequencyTable | Callable[..., Any] | Mapping[Any, object] | Sequence[object]
)

# What a server takes in one request, less the other fields.
_MOST_DATA_BYTES = (64 << 20) - (64 << 10)


_Method = TypeVar("_Method", bound=Callable[..., Any])

_OPTIONS_HELP = """
            dirichlet: u. Beside any of the next three, a triangle without data has ∂u/∂n = 0.
            neumann: ∂u/∂n.
            velocity: The surface's, along n and in m/s. u is then in pascals.
            impedance: A value in units of ρc or a FrequencyTable, or a dict of those by group.
            incident: A PlaneWave or a PointSource.
            exterior: Whether to solve outside. By default, yes if there is an incident wave or a
                half space.
            sound_speed: 343 m/s by default.
            density: 1.204 kg/m³ by default.
            permittivity: The background's, over the vacuum's.
            conductivity: The background's, in S/m.
            media: A Medium for each region that differs from the background. A key is a group that
                encloses the region, a point (x, y, z) in it, or a Region.
            symmetry: A plane such as "x=0" or "y=0:odd", or a list of those. The mesh is one side.
            half_space: "z=0:rigid", "z=0:soft" or "z=0:ground". The problem lies above it.
            tolerance: The operators' and fields'. By default it follows the mesh's own error.
            residual: The relative residual that ends the iteration; the tolerance by default.
            max_iterations: 500 by default, or more on a surface of many wavelengths.
            device: "auto", "cpu" or "cuda".
            accuracy: Refines the mesh until the answer's relative error is below this, from 1e-5
                to 0.1.
            estimate: Whether to estimate that error; True by default.
            smooth: Takes the triangles for facets of a surface that is smooth wherever their
                normals differ by less than so many degrees, from 1 to 80. True is 30.
            max_refined_triangles: The most that `accuracy` may lead to; by default all that fit.
            answer: An Answer with the points or directions that the solve is for. By default the
                answer is the solution's `values`.
"""


def with_problem_options(method: _Method) -> _Method:
    """Ends the arguments in a method's help with those of ProblemOptions."""
    method.__doc__ = (method.__doc__ or "").rstrip() + _OPTIONS_HELP
    return method


class ProblemOptions(SolverOptions, SurroundingOptions, total=False):
    """See Server.solve."""

    dirichlet: BoundaryData | None
    neumann: BoundaryData | None
    velocity: BoundaryData | None
    impedance: complex | FrequencyTable | Mapping[Any, complex | FrequencyTable] | None
    incident: Wave | str | Sequence[Wave | str] | None
    exterior: bool | None
    sound_speed: float | None
    density: float | None
    permittivity: complex | None
    conductivity: float | None
    answer: Answer | None


def _impedance(group: str, value: object) -> pb.Impedance:
    if isinstance(value, FrequencyTable):
        return pb.Impedance(group=group, table=table_message(value))
    return pb.Impedance(group=group, value=to_complex(number(value, "an impedance")))


def _is_for_all(data: object) -> bool:
    """Whether the data are plainly those of the whole surface."""
    return data is not None and not isinstance(data, Mapping | list | tuple)


class Problem:
    """A problem without its wavenumber."""

    def __init__(self, mesh: Mesh, options: ProblemOptions, surroundings: Surroundings) -> None:
        check_keywords(options, ProblemOptions.__annotations__)
        data = {what: options.get(what) for what in ("dirichlet", "neumann", "velocity")}
        impedance = options.get("impedance")
        others = data["neumann"], data["velocity"], impedance
        has_dirichlet = data["dirichlet"] is not None
        has_neumann = any(each is not None for each in others)
        if not (has_dirichlet or has_neumann or surroundings.media):
            raise InvalidArgumentError(
                "give either dirichlet, or any of neumann, velocity and impedance, or both kinds "
                "by group. Only a problem with media needs none"
            )
        if _is_for_all(data["dirichlet"]) and any(map(_is_for_all, others)):
            raise InvalidArgumentError(
                "dirichlet and another condition both cover the whole surface, but a triangle has "
                'one kind of data: give one of them by group, such as dirichlet={"lid": 0}'
            )
        is_dirichlet = has_dirichlet and not has_neumann
        self.mesh = mesh
        self.options = solver_options(options)
        self.answer = answer_message(options.get("answer"))
        sound_speed = real(options.get("sound_speed"), "sound_speed")
        self.sound_speed = SOUND_SPEED if sound_speed is None else sound_speed
        self.loads = Loads(
            mesh,
            data,
            options.get("incident"),
            is_mixed=has_dirichlet and has_neumann,
            normals_may_turn=surroundings.may_turn_normals(mesh),
            sound_speed=self.sound_speed,
        )
        sides = {None: None, True: pb.Problem.SIDE_EXTERIOR, False: pb.Problem.SIDE_INTERIOR}
        self._common = pb.Problem(
            side=sides[truth(options.get("exterior"), "exterior")],
            condition="CONDITION_DIRICHLET" if is_dirichlet else "CONDITION_NEUMANN",
            impedances=[
                _impedance(group, value)
                for group, value in by_group({} if impedance is None else impedance)
            ],
            sound_speed=sound_speed,
            density=real(options.get("density"), "density"),
            relative_permittivity=optional_complex(options.get("permittivity"), "permittivity"),
            conductivity=real(options.get("conductivity"), "conductivity"),
            media=surroundings.media,
            symmetry_planes=surroundings.symmetry_planes,
            half_space=surroundings.half_space,
        )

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
