"""Turns the many forms of boundary data into the loads of a request."""

import numbers
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeAlias

import numpy as np

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh, group_name
from h2bem._problems.frequency_table import FrequencyTable, table_message
from h2bem._problems.functions import SurfaceFunction
from h2bem._problems.waves import is_wave, wave_message
from h2bem._wire import SCALAR_TYPES, Numbers, as_numbers
from h2bem.v1 import problem_pb2 as pb

_Source: TypeAlias = str | pb.Wave | FrequencyTable | Numbers | SurfaceFunction


def by_group(value: object) -> Iterator[tuple[str, Any]]:
    for group, each in value.items() if isinstance(value, Mapping) else [(None, value)]:
        yield group_name(group), each


def is_list_of_loads(data: object) -> bool:
    """Whether `data` lists several loads. A list of plain numbers is one array instead."""
    return isinstance(data, list | tuple) and not all(
        isinstance(each, numbers.Number | np.bool_) for each in data
    )


def _columns(what: str, array: Numbers, mesh: Mesh) -> list[Numbers]:
    lengths = len(mesh.triangles), len(mesh.vertices)
    if array.ndim > 2 or array.size == 0 or len(array) not in lengths:
        hint = '. Several constant loads are strings, such as ["1", "2"]' if array.ndim == 1 else ""
        raise InvalidArgumentError(
            f"{what} has the shape {array.shape}: it must be (n,) or (n, loads), where n is the "
            f"{lengths[0]} triangles or the {lengths[1]} vertices{hint}"
        )
    # Copies, since a solution that is lost is solved again.
    return [column.copy() for column in array.reshape(len(array), -1).T]


def _sources(
    what: str,
    value: Any,  # noqa: ANN401
    mesh: Mesh,
    wrap: Callable[..., SurfaceFunction],
) -> list[_Source]:
    """The source of the data for each load."""
    if is_wave(value):
        return [wave_message(value)]
    if isinstance(value, str | FrequencyTable):
        return [value]
    if callable(value):
        return [wrap(value)]
    if is_list_of_loads(value) and not isinstance(value[0], list | tuple | np.ndarray):
        raise InvalidArgumentError(f"{what}: several loads by group are a list of dicts")
    array = as_numbers(value, what)
    if array.ndim > 0:
        return list(_columns(what, array, mesh))
    if not np.isfinite(array):
        raise InvalidArgumentError(f"{what} is {array}: it must be finite")
    return [repr(float(array.real)) if array.imag == 0 else np.full(len(mesh.triangles), array)]


class _Item:
    """One load's data on one group."""

    def __init__(self, what: str, group: str, source: _Source, is_mixed: bool) -> None:
        self._what = what
        self._group = group
        self._source = source
        self._is_mixed = is_mixed
        self._lasting: pb.BoundaryData | None = None

    def message(self, mesh: Mesh, wavenumber: complex) -> pb.BoundaryData:
        if self._lasting is not None:
            return self._lasting
        data = pb.BoundaryData(group=self._group, velocity=self._what == "velocity")
        if self._is_mixed and self._what == "dirichlet":
            data.condition = pb.Problem.CONDITION_DIRICHLET
        source, lasts = self._source, True
        if isinstance(source, SurfaceFunction):
            lasts = not source.depends_on_step
            source = source.corner_values(mesh, mesh._triangles_of(self._group), wavenumber)
            # A solve uses only the mean of Neumann data on each triangle.
            data.values.by_corner = self._what == "dirichlet"
            source = source if data.values.by_corner else source.mean(axis=1)
        if isinstance(source, str):
            data.formula = source
        elif isinstance(source, pb.Wave):
            data.wave.CopyFrom(source)
        elif isinstance(source, FrequencyTable):
            data.table.CopyFrom(table_message(source))
        else:
            data.values.scalar_type = SCALAR_TYPES[source.dtype]
            data.values.values = source.tobytes()
        if lasts:
            self._lasting = data
        return data


class Loads:
    """What is given once serves all loads.

    Attributes:
        has_axis: Whether results have an axis for the loads, even if there is one.
        depend_on_step: Whether a function takes the wavenumber or the frequency.
    """

    def __init__(
        self,
        mesh: Mesh,
        data: Mapping[str, object],
        incident: object,
        *,
        is_mixed: bool,
        normals_may_turn: bool,
        sound_speed: float,
    ) -> None:
        """In a mixed problem, Dirichlet data carry their own condition."""
        self._mesh = mesh
        self._is_mixed = is_mixed
        self._wrap = partial(
            SurfaceFunction, normals_may_turn=normals_may_turn, sound_speed=sound_speed
        )
        self.depend_on_step = False
        # A track has a list of items for each load, or one list for all loads.
        self._tracks: list[list[list[_Item]]] = []
        self.has_axis = is_list_of_loads(incident)
        waves: Any = incident if self.has_axis else [] if incident is None else [incident]
        self._waves = [wave_message(wave) for wave in waves]
        for what, given in data.items():
            if given is not None:
                self._add(what, given)
        if not self._tracks and not self._waves:
            raise InvalidArgumentError("the problem has neither data nor an incident wave")
        counts = {len(self._waves), *map(len, self._tracks)} - {0, 1}
        if len(counts) > 1:
            raise InvalidArgumentError(
                f"the data have {' and '.join(map(str, sorted(counts)))} loads: each must have the "
                "same number, or one that serves them all"
            )
        self._count = max(counts, default=1)

    def messages(self, wavenumber: complex) -> Iterator[pb.Load]:
        for index in range(self._count):
            items = (item for track in self._tracks for item in track[index % len(track)])
            yield pb.Load(
                data=[item.message(self._mesh, wavenumber) for item in items],
                incident_waves=[self._waves[index % len(self._waves)]] if self._waves else [],
            )

    def _add(self, what: str, data: Any) -> None:  # noqa: ANN401
        if not is_list_of_loads(data):
            self._tracks += [[[item] for item in items] for items in self._items(what, data)]
            return
        self.has_axis = True
        loads = [list(self._items(what, load)) for load in data]
        if any(len(items) != 1 for load in loads for items in load):
            raise InvalidArgumentError(
                f"{what}: in a list, an array is one load, of the shape (n,)"
            )
        self._tracks.append([[items[0] for items in load] for load in loads])

    def _items(self, what: str, data: object) -> Iterator[list[_Item]]:
        """Yields the items of each group, one for each load."""
        for group, value in by_group(data):
            sources = _sources(what, value, self._mesh, self._wrap)
            self.depend_on_step |= (
                isinstance(sources[0], SurfaceFunction) and sources[0].depends_on_step
            )
            self.has_axis |= isinstance(sources[0], np.ndarray) and np.ndim(value) == 2
            yield [_Item(what, group, each, self._is_mixed) for each in sources]
