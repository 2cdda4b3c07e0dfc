"""Python functions as boundary data.

They are treated as the server treats a formula: Neumann data become each triangle's mean, and
Dirichlet data their L² projection onto P1.
"""

import contextlib
import inspect
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy.sparse import coo_matrix

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._wire import Numbers, Reals, as_numbers


def _radon_rule() -> Iterator[tuple[Reals, float]]:
    """Barycentric coordinates and weights: seven points, of degree 5."""
    yield np.full(3, 1 / 3), 9 / 40
    for root in -np.sqrt(15), np.sqrt(15):
        low = (6 + root) / 21
        for corner in np.eye(3):
            yield low + (1 - 3 * low) * corner, (155 + root) / 1200


class SurfaceFunction:
    """f(x, y, z) or f(x, y, z, nx, ny, nz), which may also have a parameter `wavenumber`."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function
        self._count, self.takes_wavenumber = 3, False
        try:
            signature = inspect.signature(function)
        except (TypeError, ValueError):
            return
        self.takes_wavenumber = "wavenumber" in signature.parameters
        for count in 3, 6:
            with contextlib.suppress(TypeError):
                signature.bind(*range(count), **self._keywords(0))
                self._count = count
                return
        raise TypeError(
            f"boundary data take {signature}, but must take (x, y, z) or (x, y, z, nx, ny, nz), "
            "and may take `wavenumber` after those"
        )

    def _keywords(self, wavenumber: complex) -> dict[str, complex]:
        return {"wavenumber": wavenumber} if self.takes_wavenumber else {}

    def _evaluate(self, arguments: Reals, wavenumber: complex) -> Numbers:
        """For all columns at once, if that gives what the function gives for single points."""
        keywords = self._keywords(wavenumber)

        def one_by_one(columns: Reals) -> Numbers:
            results = [self._function(*column, **keywords) for column in columns.T]
            values = as_numbers(results, "a function's result")
            if values.size != len(results):
                raise InvalidArgumentError("a function must give one number for each point")
            return values.ravel()

        try:
            values = as_numbers(
                self._function(*arguments.copy(), **keywords), "a function's result"
            )
        except (TypeError, ValueError):
            return one_by_one(arguments)
        if values.shape != arguments.shape[1:]:
            return one_by_one(arguments)
        # Such as np.linalg.norm([x, y, z]) take arrays, but mean something else by them.
        samples = np.linspace(0, len(values) - 1, 5).astype(int)
        try:
            alone = one_by_one(arguments[:, samples])
        except (TypeError, ValueError, IndexError, AttributeError):
            return values  # It is written for arrays alone.
        slack = 1e-6 * np.abs(values[np.isfinite(values)]).max(initial=0)
        agrees = np.allclose(alone, values[samples], rtol=0, atol=slack)
        return values if agrees else one_by_one(arguments)

    def _moments(self, mesh: Mesh, wavenumber: complex) -> Numbers:
        """(triangles, 3): the means of the function times each corner's shape function."""
        has_area = mesh.areas > 0
        corners, normals = mesh.vertices[mesh.triangles[has_area]], mesh.normals[has_area]
        sums: Numbers = np.zeros((len(corners), 3))
        for shapes, weight in _radon_rule():
            points = shapes @ corners
            values = self._evaluate(np.hstack([points, normals]).T[: self._count], wavenumber)
            if not np.isfinite(values).all():
                bad = np.flatnonzero(~np.isfinite(values))[0]
                raise InvalidArgumentError(
                    f"a function is {values[bad]} at {tuple(points[bad].tolist())}: it must be "
                    "finite on the whole surface, even where it serves one group"
                )
            sums = sums + weight * np.outer(values, shapes)
        moments = np.zeros((len(has_area), 3), sums.dtype)
        moments[has_area] = sums
        return moments

    def means(self, mesh: Mesh, wavenumber: complex) -> Numbers:
        means: Numbers = self._moments(mesh, wavenumber).sum(axis=1)
        return means

    def projection(self, mesh: Mesh, wavenumber: complex) -> Numbers:
        """Divided by its row sums, the mass matrix has its eigenvalues from 1/4 to 1 on any mesh.
        So each step of Richardson's iteration leaves 3/5 of the error."""
        count = len(mesh.triangles)
        gather = coo_matrix(
            (np.repeat(mesh.areas, 3), (mesh.triangles.ravel(), np.arange(3 * count))),
            (len(mesh.vertices), 3 * count),
        ).tocsr()
        row_sums = gather @ np.full(3 * count, 1 / 3)
        step = 8 / 5 / np.where(row_sums > 0, row_sums, np.inf)
        moments = self._moments(mesh, wavenumber)
        values = np.zeros(len(mesh.vertices), moments.dtype)
        for _ in range(64):
            at_corners = values[mesh.triangles]
            own = (at_corners + at_corners.sum(axis=1, keepdims=True)) / 12
            values += step * (gather @ (moments - own).ravel())
        return values
