"""From the arguments of a solve to its request."""

import numbers
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._problems.functions import SurfaceFunction
from h2bem._problems.waves import Wave, is_wave, wave_message
from h2bem._wire import SCALAR_TYPES, Numbers, as_numbers, device_name, to_complex
from h2bem.v1 import problem_pb2 as pb

Datum: TypeAlias = ArrayLike | Wave | Callable[..., Any]
Load: TypeAlias = Datum | Mapping[Any, Datum]
Data: TypeAlias = Load | Sequence[Load]


class SolverOptions(TypedDict, total=False):
    """See Server.solve."""

    tolerance: float | None
    residual: float | None
    max_iterations: int | None
    device: str | None


class ProblemOptions(SolverOptions, total=False):
    """See Server.solve."""

    dirichlet: Data | None
    neumann: Data | None
    velocity: Data | None
    impedance: complex | Mapping[Any, complex] | None
    incident: Wave | Sequence[Wave] | None
    exterior: bool | None
    sound_speed: float | None
    density: float | None


def solver_options(
    *,
    tolerance: float | None = None,
    residual: float | None = None,
    max_iterations: int | None = None,
    device: str | None = None,
) -> pb.SolverOptions:
    return pb.SolverOptions(
        tolerance=tolerance,
        residual=residual,
        max_iterations=max_iterations,
        device=device_name(device),
    )


def _by_group(value: object) -> Iterator[tuple[str, Any]]:
    """The group None is the whole surface."""
    for group, each in value.items() if isinstance(value, Mapping) else [(None, value)]:
        yield "" if group is None else str(group), each


def _is_list_of_loads(data: object) -> bool:
    """A list of numbers is one array."""
    return isinstance(data, list | tuple) and not all(
        isinstance(each, numbers.Number | np.bool_) for each in data
    )


@dataclass(frozen=True)
class _Item:
    """One load's data on one group."""

    group: str
    is_velocity: bool
    source: str | pb.Wave | Numbers | SurfaceFunction


class _Loads:
    """What each keyword gives for each load. What is given once serves them all."""

    def __init__(self, mesh: Mesh) -> None:
        self._mesh = mesh
        self.columns: list[list[list[_Item]]] = []
        self.has_axis = False

    def add(self, what: str, data: object) -> None:
        if not _is_list_of_loads(data):
            for items in self._items(what, data):
                self.columns.append([[item] for item in items])
            return
        assert isinstance(data, Sequence)
        self.has_axis = True
        loads = [list(self._items(what, load)) for load in data]
        if any(len(items) != 1 for load in loads for items in load):
            raise InvalidArgumentError(
                f"{what}: in a list, an array must be one load, of shape (n,)"
            )
        self.columns.append([[items[0] for items in load] for load in loads])

    def _items(self, what: str, data: object) -> Iterator[list[_Item]]:
        """For each group, its items by load."""
        for group, value in _by_group(data):
            yield [_Item(group, what == "velocity", each) for each in self._sources(what, value)]

    def _sources(self, what: str, value: Any) -> list[Any]:  # noqa: ANN401
        if is_wave(value):
            return [wave_message(value)]
        if isinstance(value, str):
            return [value]
        if callable(value):
            return [SurfaceFunction(value)]
        # A copy, since a solution that is lost is solved again.
        array = as_numbers(value, what).copy()
        if array.ndim == 0:
            if not np.isfinite(array):
                raise InvalidArgumentError(f"{what} is {array}: it must be finite")
            if array.imag == 0:
                return [repr(float(array.real))]
            return [np.full(len(self._mesh.triangles), array)]
        if array.ndim > 2 or array.size == 0:
            raise InvalidArgumentError(
                f"{what} has the shape {array.shape}: it must be (n,) or (n, loads)"
            )
        self.has_axis |= array.ndim == 2
        return list(array.reshape(len(array), -1).T)


class Problem:
    """All but its wavenumber.

    Attributes:
        has_load_axis: Whether results have an axis for the loads, even if there is one.
    """

    def __init__(
        self,
        mesh: Mesh,
        *,
        dirichlet: Data | None = None,
        neumann: Data | None = None,
        velocity: Data | None = None,
        impedance: complex | Mapping[Any, complex] | None = None,
        incident: Wave | Sequence[Wave] | None = None,
        exterior: bool | None = None,
        sound_speed: float | None = None,
        density: float | None = None,
        **options: Any,  # noqa: ANN401
    ) -> None:
        is_dirichlet = dirichlet is not None
        if is_dirichlet == any(each is not None for each in (neumann, velocity, impedance)):
            raise InvalidArgumentError(
                "give either dirichlet, or any of neumann, velocity and impedance: a problem has "
                "one kind of data on its whole surface"
            )
        self.mesh = mesh
        self.options = solver_options(**options)
        sides = {True: pb.Problem.SIDE_EXTERIOR, False: pb.Problem.SIDE_INTERIOR}
        self._common = pb.Problem(
            side=None if exterior is None else sides[bool(exterior)],
            condition="CONDITION_DIRICHLET" if is_dirichlet else "CONDITION_NEUMANN",
            impedances=[
                pb.Impedance(group=group, value=to_complex(value))
                for group, value in _by_group({} if impedance is None else impedance)
            ],
            sound_speed=sound_speed,
            density=density,
        )
        self._loads = _Loads(mesh)
        for what, data in ("dirichlet", dirichlet), ("neumann", neumann), ("velocity", velocity):
            if data is not None:
                self._loads.add(what, data)
        is_list = _is_list_of_loads(incident)
        waves: Any = incident if is_list else [] if incident is None else [incident]
        self._waves = [wave_message(wave) for wave in waves]
        self.has_load_axis = self._loads.has_axis or is_list
        counts = {len(self._waves), *map(len, self._loads.columns)} - {0, 1}
        if len(counts) > 1:
            raise InvalidArgumentError(
                f"the data have {' and '.join(map(str, sorted(counts)))} loads: each must have the "
                "same number, or one that serves them all"
            )
        self._load_count = max(counts, default=1)
        self._evaluated: dict[SurfaceFunction, Numbers] = {}

    @property
    def sound_speed(self) -> float:
        return self._common.sound_speed if self._common.HasField("sound_speed") else 343

    def message(self, wavenumber: complex) -> pb.Problem:
        """Without the name of its mesh."""
        problem = pb.Problem()
        problem.CopyFrom(self._common)
        for index in range(self._load_count):
            load = problem.loads.add()
            for column in self._loads.columns:
                load.data.extend(
                    self._data(item, wavenumber) for item in column[index % len(column)]
                )
            if self._waves:
                load.incident_waves.append(self._waves[index % len(self._waves)])
        return problem

    def _data(self, item: _Item, wavenumber: complex) -> pb.BoundaryData:
        data, source = pb.BoundaryData(group=item.group, velocity=item.is_velocity), item.source
        if isinstance(source, SurfaceFunction):
            source = self._values(source, wavenumber)
        if isinstance(source, str):
            data.formula = source
        elif isinstance(source, pb.Wave):
            data.wave.CopyFrom(source)
        else:
            data.values.scalar_type = SCALAR_TYPES[source.dtype]
            data.values.values = source.tobytes()
        return data

    def _values(self, function: SurfaceFunction, wavenumber: complex) -> Numbers:
        if function in self._evaluated:
            return self._evaluated[function]
        is_dirichlet = self._common.condition == pb.Problem.CONDITION_DIRICHLET
        values = (function.projection if is_dirichlet else function.means)(self.mesh, wavenumber)
        if not function.takes_wavenumber:
            self._evaluated[function] = values
        return values
