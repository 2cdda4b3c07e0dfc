"""Python functions as boundary data.

The server needs only their integrals with each triangle's three shape functions. A function's L²
projection onto those, triangle by triangle, has the same, and is what it gets.
"""

import contextlib
import inspect
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._units import SOUND_SPEED
from h2bem._wire import Numbers, Reals, as_numbers


def _radon_rule() -> Iterator[tuple[Reals, float]]:
    """Barycentric coordinates and weights: seven points, of degree 5."""
    yield np.full(3, 1 / 3), 9 / 40
    for root in -np.sqrt(15), np.sqrt(15):
        low = (6 + root) / 21
        for corner in np.eye(3):
            yield low + (1 - 3 * low) * corner, (155 + root) / 1200


def _samples(values: Numbers) -> NDArray[np.intp]:
    """Indices to spot-check: the extremes, a few of all values, and a few that are not zero."""
    extremes = [
        pick(part) for part in (values.real, abs(values)) for pick in (np.argmin, np.argmax)
    ]
    spreads = (np.arange(len(values)), np.flatnonzero(values))
    return np.concatenate([extremes, *(each[:: len(each) // 4 + 1] for each in spreads)])


class SurfaceFunction:
    """f(x, y, z) or f(x, y, z, nx, ny, nz), which may also take `wavenumber` and `frequency`."""

    def __init__(
        self,
        function: Callable[..., Any],
        *,
        normals_may_turn: bool = False,
        sound_speed: float = SOUND_SPEED,
    ) -> None:
        """`normals_may_turn` says that the server's n may be against the mesh's."""
        self._function = function
        self._normals_may_turn = normals_may_turn
        self._sound_speed = sound_speed
        self._count = 3
        self._step_names: list[str] = []
        try:
            # np.vectorize may hide the signature.
            signature = inspect.signature(getattr(function, "pyfunc", function))
        except (TypeError, ValueError):
            return
        parameters = signature.parameters
        if "wavenumber" in parameters:
            self._step_names.append("wavenumber")
        # One that has a default keeps it, as in `lambda x, y, z, frequency=f`.
        if "frequency" in parameters and parameters["frequency"].default is inspect.Parameter.empty:
            self._step_names.append("frequency")
        for count in (6,) if "nz" in signature.parameters else (3, 6):
            with contextlib.suppress(TypeError):
                signature.bind(*range(count), **self._keywords(0))
                self._count = count
                return
        raise TypeError(
            f"boundary data take {signature}, but must take (x, y, z) or (x, y, z, nx, ny, nz), "
            "and may take `wavenumber` or `frequency` after those"
        )

    @property
    def depends_on_step(self) -> bool:
        return bool(self._step_names)

    def corner_values(self, mesh: Mesh, triangles: NDArray[Any], wavenumber: complex) -> Numbers:
        """The projection at each triangle's corners, (m, 3). It is 0 outside `triangles`."""
        triangles = triangles[mesh.areas[triangles] > 0]
        corners, normals = mesh.vertices[mesh.triangles[triangles]], mesh.normals[triangles]
        sums: Numbers = np.zeros((len(triangles), 3))
        for shapes, weight in _radon_rule() if len(triangles) else ():
            points = shapes @ corners
            values = self._evaluate(np.hstack([points, normals]).T[: self._count], wavenumber)
            if not np.isfinite(values).all():
                bad = np.flatnonzero(~np.isfinite(values))[0]
                raise InvalidArgumentError(
                    f"a function is {values[bad]} at {points[bad]}: it must be finite"
                )
            if self._normals_may_turn and self._count == 6:
                self._check_even(values, np.hstack([points, -normals]).T, wavenumber)
            # The shape functions' dual basis is 12 φ - 3.
            sums = sums + weight * np.outer(values, 12 * shapes - 3)
        whole = np.zeros((len(mesh.triangles), 3), sums.dtype)
        whole[triangles] = sums
        return whole

    def _check_even(self, values: Numbers, turned: Reals, wavenumber: complex) -> None:
        """Only a function that is the same for n and -n is sure to get the normal that it means."""
        others = self._evaluate(turned, wavenumber)
        if not np.allclose(others, values, rtol=0, atol=1e-12 * abs(values).max()):
            raise InvalidArgumentError(
                "a function depends on the sign of the normal. With media or mirrors, n points out "
                "of the bodies, which the triangles of an open or nested mesh need not do. Give a "
                'formula such as "x*nx + z*nz", a wave, or a function of (x, y, z) alone'
            )

    def _keywords(self, wavenumber: complex) -> dict[str, complex]:
        frequency = wavenumber.real * self._sound_speed / (2 * np.pi)
        values = {"wavenumber": wavenumber, "frequency": frequency}
        return {name: values[name] for name in self._step_names}

    def _one_by_one(self, arguments: Reals, wavenumber: complex) -> Numbers:
        keywords = self._keywords(wavenumber)
        results = [self._function(*column, **keywords) for column in arguments.T]
        values = as_numbers(results, "a function's result")
        if values.size != len(results):
            raise InvalidArgumentError("a function must give one number for each point")
        return values.ravel()

    def _evaluate(self, arguments: Reals, wavenumber: complex) -> Numbers:
        """Calls the function on all points at once if it takes arrays, and else one by one."""
        try:
            result = self._function(*arguments.copy(), **self._keywords(wavenumber))
            values = as_numbers(result, "a function's result")
        except (TypeError, ValueError):
            return self._one_by_one(arguments, wavenumber)
        if values.shape != arguments.shape[1:]:
            return self._one_by_one(arguments, wavenumber)
        if not np.isfinite(values).all():
            return values
        samples = _samples(values)
        try:
            alone = self._one_by_one(arguments[:, samples], wavenumber)
        except (TypeError, ValueError, IndexError, AttributeError):
            return values  # It is written for arrays alone.
        # z / z.max() is meant for the arrays and x / np.linalg.norm([x, y, z]) for one point, and
        # nothing tells them apart.
        if not np.allclose(alone, values[samples], rtol=0, atol=1e-6 * abs(values).max()):
            raise InvalidArgumentError(
                "a function's value at a point depends on the other points that it is called with, "
                "as with max, mean or norm. If it is written for one point, pass "
                "np.vectorize(f, otypes=[complex]), and otherwise an array of its values"
            )
        return values
