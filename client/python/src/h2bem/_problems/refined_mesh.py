from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2bem._problems.export import meshio_mesh
from h2bem._wire import Numbers, Reals


@dataclass(frozen=True, eq=False, repr=False)
class RefinedMesh:
    """The mesh that an accuracy has led to, with the solution on it. It needs no server.

    `quantity`, `arrays`, `spaces` and `error_shares` are those of a Solution, but for this mesh.
    """

    vertices: Reals
    """Of the shape (n, 3). The first are those of the problem's mesh."""
    triangles: NDArray[np.int32]
    source_triangles: NDArray[np.int32]
    """For each triangle, the one of the problem's mesh that it is a piece of."""
    quantity: str
    arrays: Mapping[str, Numbers]
    spaces: Mapping[str, str]
    error_shares: Reals | None

    @property
    def values(self) -> Numbers:
        """The array of `quantity`."""
        return self.arrays[self.quantity]

    @property
    def centroids(self) -> Reals:
        """The triangles' centroids, of the shape (m, 3)."""
        centroids: Reals = self.vertices[self.triangles].mean(axis=1)
        return centroids

    @property
    def areas(self) -> Reals:
        """The triangles' areas, of the shape (m,)."""
        a, b, c = self.vertices[self.triangles.T]
        areas: Reals = np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2
        return areas

    def to_meshio(self) -> Any:  # noqa: ANN401
        """As Solution.to_meshio, and with the cell array source_triangle."""
        mesh = meshio_mesh(
            self.vertices, self.triangles, self.arrays, self.spaces, self.error_shares
        )
        mesh.cell_data["source_triangle"] = [self.source_triangles]
        return mesh

    def __repr__(self) -> str:
        return f"<RefinedMesh of {len(self.triangles)} triangles and {len(self.vertices)} vertices>"
