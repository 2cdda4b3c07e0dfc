import dataclasses
import enum
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from h2bem._errors import ResultWarning, warn
from h2bem._meshes.mesh import Mesh
from h2bem._problems import calls
from h2bem._problems.spice import subcircuit
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers, Reals, as_points, enum_word, from_complex
from h2bem.v1 import operator_pb2, problem_service_pb2, solution_pb2


class Location(enum.IntEnum):
    """Where a point lies. The field is NaN anywhere but in the domain."""

    IN_DOMAIN = problem_service_pb2.LOCATION_IN_DOMAIN
    WRONG_SIDE = problem_service_pb2.LOCATION_WRONG_SIDE
    ON_SURFACE = problem_service_pb2.LOCATION_ON_SURFACE
    AT_SOURCE = problem_service_pb2.LOCATION_AT_SOURCE


def sound_pressure_level(pressure: ArrayLike) -> Reals:
    """The level in decibels over 20 µPa, of pressure amplitudes in pascals."""
    with np.errstate(divide="ignore"):
        return np.asarray(20 * np.log10(np.abs(pressure) / (np.sqrt(2) * 20e-6)))[()]


@dataclass(frozen=True, eq=False)
class Field:
    """A solution at points. Its arrays have the axes ([steps], *points, [loads])."""

    values: Numbers
    locations: NDArray[np.uint8]
    """A Location for each point."""
    _gradient: Numbers | None = dataclasses.field(repr=False)

    @property
    def gradient(self) -> Numbers:
        """The gradient, with the axes of `values` and a last one for x, y and z."""
        if self._gradient is None:
            raise AttributeError("the field has no gradient: ask for it with gradient=True")
        return self._gradient

    @property
    def level(self) -> Reals:
        """The sound pressure level in decibels, if the values are in pascals."""
        return sound_pressure_level(self.values)


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """A problem's solution at one wavenumber. Only its fields need the server.

    Its arrays have the axes (places, [loads]).
    """

    mesh: Mesh
    wavenumber: complex
    frequency: float
    """The frequency in hertz."""
    exterior: bool
    quantity: str
    """What the problem asks for: "neumann", "dirichlet", a screen's "neumann_jump" or
    "dirichlet_jump", "charge_density" or "current_density"."""
    arrays: Mapping[str, Numbers]
    """The array of `quantity` and the others that the problem has, by name."""
    spaces: Mapping[str, str]
    """Each array's space: "p0" if its places are the triangles, and "p1" for the vertices."""
    converged: bool
    iterations: int
    residual: float
    tolerance: float
    formulation: str
    setup_seconds: float
    solve_seconds: float
    warnings: tuple[str, ...]
    _resource: Resource[calls.Lease]
    _has_point_source: bool = False
    radiated_power: Reals | None = None
    """The watts that reach infinity, for each load. Like the next two, it takes u for a pressure in
    pascals, and is None unless the wavenumber has a real part."""
    absorbed_power: Reals | None = None
    """The watts that the walls with an impedance take up."""
    radiation_efficiency: Reals | None = None
    """The radiated power over ρc/2 ∫ |v|² of the given velocity, or 0 without one."""

    @property
    def values(self) -> Numbers:
        """The array of `quantity`."""
        return self.arrays[self.quantity]

    def field(self, points: ArrayLike, *, scattered: bool = False, gradient: bool = False) -> Field:
        """The field at points of the shape (..., 3). `scattered` leaves out the incident wave."""
        places = as_points(points, "points")
        locations, values, gradients = self._resource.use(
            lambda replica, lease: calls.evaluate_field(
                replica, lease, places.reshape(-1, 3), scattered, gradient
            )
        )
        self._warn_of(locations)
        shape = places.shape[:-1] + self.values.shape[1:]
        # [()] makes a number of an array without axes.
        return Field(
            values.reshape(shape)[()],
            locations.reshape(places.shape[:-1])[()],
            None if gradients is None else gradients.reshape((*shape, 3)),
        )

    def far_field(self, directions: ArrayLike, *, total: bool | None = None) -> Numbers:
        """F(d) for directions of the shape (..., 3): far away, the scattered field is
        F(d) exp(iκr) / r.

        `total` says whether to add the incident point sources. By default they are left out, with
        a warning.
        """
        if total is None and self._has_point_source:
            warn(
                "The far field is the scattered one, and leaves out the incident point source. "
                "total=True adds it, and total=False confirms this choice.",
                ResultWarning,
            )
        places = as_points(directions, "directions")
        values = self._resource.use(
            lambda replica, lease: calls.evaluate_far_field(
                replica, lease, places.reshape(-1, 3), bool(total)
            )
        )
        return values.reshape(places.shape[:-1] + self.values.shape[1:])[()]

    def to_meshio(self) -> Any:  # noqa: ANN401
        """A meshio.Mesh, to write for ParaView. Arrays end on their load's number, if there are
        several, and on _real, _imag and _abs."""
        import meshio

        data: dict[str, dict[str, Numbers]] = {"p0": {}, "p1": {}}
        for name, array in self.arrays.items():
            for load, values in enumerate(array.reshape(len(array), -1).T):
                stem = name if array.ndim == 1 else f"{name}_{load}"
                parts = {"": values}
                if np.iscomplexobj(values):
                    parts = {"_real": values.real, "_imag": values.imag, "_abs": abs(values)}
                data[self.spaces[name]].update((stem + end, part) for end, part in parts.items())
        cell_data = {name: [array] for name, array in data["p0"].items()}
        cells = [("triangle", self.mesh.triangles.copy())]
        return meshio.Mesh(self.mesh.vertices.copy(), cells, data["p1"], cell_data)

    def _warn_of(self, locations: NDArray[np.uint8]) -> None:
        places = {
            Location.WRONG_SIDE: "inside a body, and the problem is exterior, or below a half space"
            if self.exterior
            else "outside the body, and the problem is interior",
            Location.ON_SURFACE: "on the surface, whose values the solution has",
            Location.AT_SOURCE: "at a point source, for that source's load",
        }
        for location, place in places.items():
            if count := np.count_nonzero(locations == location):
                warn(
                    f"The field is NaN at {count} of {len(locations)} points, since they lie "
                    f"{place}.",
                    ResultWarning,
                )

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        return (
            f"<Solution: {self.quantity} {self.values.shape} at the wavenumber "
            f"{self.wavenumber:g}, {state} in {self.iterations} steps>"
        )


@dataclass(frozen=True, eq=False)
class Capacitance:
    """Maxwell's matrix: entry (i, j) is the charge on conductor i, with 1 V on column j's alone."""

    farads: Reals
    """The matrix, of the shape (conductors, columns)."""
    conductors: tuple[str, ...]
    solution: Solution = dataclasses.field(repr=False)
    """The charge densities in C/m² and the potential, with a load for each column."""
    columns: tuple[str, ...] = ()
    """The conductor of each column. Unless some were chosen, these are `conductors`."""
    siemens: Reals | None = None
    """The conductances, like `farads`, or None if no medium conducts or has losses."""
    frequency: float = 0
    """The frequency of the conductances in hertz. It is 0 for steady currents."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", self.columns or self.conductors)

    def to_spice(
        self, path: str | os.PathLike[str] | None = None, *, name: str = "capacitance"
    ) -> str:
        """The text of a SPICE subcircuit, which also goes to `path` if there is one.

        It has a port for each conductor and a last one for the ground, and capacitors and resistors
        between them. With chosen columns it has the elements at those conductors.
        """
        columns = list(range(len(self.conductors)))
        if self.columns and self.columns != self.conductors:
            rows = {conductor: row for row, conductor in enumerate(self.conductors)}
            columns = [rows[each] for each in self.columns]
        text = subcircuit(name, self.conductors, columns, self.farads, self.siemens, self.frequency)
        if path is not None:
            Path(path).expanduser().write_text(text, encoding="ascii")
        return text


def fetch(
    mesh: Mesh, resource: Resource[calls.Lease], has_load_axis: bool
) -> tuple[Solution, solution_pb2.Solution]:
    """Solves, and downloads the arrays."""
    message, arrays = resource.use(calls.download)
    summary = message.summary
    warnings = list(summary.warnings)
    if not summary.converged:
        warnings.append(
            f"The solve has not converged: after {summary.iterations} steps its residual is "
            f"{summary.residual:.2g}, and its target {summary.target_residual:.2g}."
        )

    def by_load(values: Sequence[float]) -> Reals | None:
        if not values:
            return None
        return np.array(values).reshape(-1 if has_load_axis else ())[()]

    solution = Solution(
        mesh=mesh,
        wavenumber=from_complex(message.wavenumber),
        frequency=message.frequency,
        exterior=message.exterior,
        quantity=message.arrays[0].name,
        arrays={name: each if has_load_axis else each[:, 0] for name, each in arrays.items()},
        spaces={
            each.name: enum_word(operator_pb2.Space, "SPACE_", each.space)
            for each in message.arrays
        },
        converged=summary.converged,
        iterations=summary.iterations,
        residual=summary.residual,
        tolerance=summary.tolerance,
        formulation=summary.formulation,
        setup_seconds=summary.setup_seconds,
        solve_seconds=summary.solve_seconds,
        warnings=tuple(warnings),
        _resource=resource,
        _has_point_source=message.has_incident_point_source,
        radiated_power=by_load(message.power.radiated),
        absorbed_power=by_load(message.power.absorbed),
        radiation_efficiency=by_load(message.power.efficiency),
    )
    return solution, message


def announce(solution: Solution, prefix: str = "") -> Solution:
    for warning in solution.warnings:
        warn(prefix + warning, ResultWarning)
    return solution
