import os
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from h2bem._digits import error_clause, significant
from h2bem._errors import ResultWarning, warn
from h2bem._meshes.mesh import Mesh
from h2bem._problems import calls
from h2bem._problems.export import meshio_mesh
from h2bem._problems.field import Field, Location
from h2bem._problems.refined_mesh import RefinedMesh
from h2bem._problems.rounds import Round
from h2bem._problems.spice import Matrix, subcircuit
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers, Reals, as_points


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
    estimated_error: float | None = None
    """The relative error of the Answer, within a factor of three, or None without an estimate."""
    error_shares: Reals | None = None
    """Where that error arises: each triangle's share of it."""
    estimate_seconds: float = 0
    """The time for the estimate, and for all but the last solve of a refinement."""
    accuracy: float | None = None
    accuracy_reached: bool | None = None
    """None unless an accuracy was asked for. If it is False, this is the best solution found."""
    rounds: tuple[Round, ...] = ()
    refined_mesh: RefinedMesh | None = None
    """None unless the mesh was refined. Fields then come from this one, and `arrays` has the means
    over each triangle's pieces."""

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
        several, and on _real, _imag and _abs. The cell array `error` has the error shares."""
        return meshio_mesh(
            self.mesh.vertices, self.mesh.triangles, self.arrays, self.spaces, self.error_shares
        )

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
            f"{self.wavenumber:g}, {state} in {self.iterations} steps{self._error_text()}>"
        )

    def _error_text(self) -> str:
        missed = f", accuracy {self.accuracy:g} missed" if self.accuracy_reached is False else ""
        return error_clause(self.estimated_error) + missed


def _matrix_text(entries: Reals, errors: Reals | None) -> str:
    def entry_text(place: np.integer[Any]) -> str:
        return significant(entries.flat[place], 0 if errors is None else errors.flat[place])

    # NumPy lays the matrix out, and abridges a large one.
    places = np.arange(entries.size).reshape(entries.shape)
    return np.array2string(places, formatter={"int": entry_text})


@dataclass(frozen=True, eq=False, repr=False)
class Capacitance:
    """Maxwell's matrix: entry (i, j) is the charge on conductor i, with 1 V on column j's alone."""

    farads: Reals
    """The matrix, of the shape (conductors, columns)."""
    conductors: tuple[str, ...]
    solution: Solution
    """The charge densities in C/m² and the potential, with a load for each column."""
    columns: tuple[str, ...] = ()
    """The conductor of each column. Unless some were chosen, these are `conductors`."""
    siemens: Reals | None = None
    """The conductances, like `farads`, or None if no medium conducts or has losses."""
    frequency: float = 0
    """The frequency of the conductances in hertz. It is 0 for steady currents."""
    farad_errors: Reals | None = None
    """The estimated size of each entry's error, like `farads`, or None without an estimate."""
    siemens_errors: Reals | None = None
    """The same for `siemens`."""
    estimated_error: float | None = None
    """The largest error of an entry over the geometric mean of its two diagonal entries, and of a
    row's sum over that sum unless its conductor is shielded. It holds within a factor of three."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "columns", self.columns or self.conductors)

    @property
    def accuracy_reached(self) -> bool | None:
        """See Solution.accuracy_reached."""
        return self.solution.accuracy_reached

    @property
    def rounds(self) -> tuple[Round, ...]:
        return self.solution.rounds

    def to_spice(
        self, path: str | os.PathLike[str] | None = None, *, name: str = "capacitance"
    ) -> str:
        """The text of a SPICE subcircuit, which also goes to `path` if there is one.

        It has a port for each conductor and a last one for the ground, and capacitors and resistors
        between them. With chosen columns it has the elements at those conductors. A comment marks
        each element that is smaller than its estimated error.
        """
        columns = list(range(len(self.conductors)))
        if self.columns and self.columns != self.conductors:
            rows = {conductor: row for row, conductor in enumerate(self.conductors)}
            columns = [rows[each] for each in self.columns]
        farads = Matrix(self.farads, self.farad_errors)
        siemens = None if self.siemens is None else Matrix(self.siemens, self.siemens_errors)
        text = subcircuit(
            name, self.conductors, columns, farads, siemens, self.frequency, self.estimated_error
        )
        if path is not None:
            Path(path).expanduser().write_text(text, encoding="ascii")
        return text

    def __repr__(self) -> str:
        head = f"<Capacitance {self.farads.shape}{error_clause(self.estimated_error)}, in farads:"
        lines = [head, _matrix_text(self.farads, self.farad_errors)]
        if self.siemens is not None:
            lines += ["and in siemens:", _matrix_text(self.siemens, self.siemens_errors)]
        return "\n".join(lines) + ">"
