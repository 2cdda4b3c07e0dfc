"""The media and the mirrors of a problem, and what they change about its mesh."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from h2bem._meshes.mesh import Finding, Mesh
from h2bem._problems.media import Medium, media_messages
from h2bem._problems.planes import half_space_plane, symmetry_planes
from h2bem.v1.problem_pb2 import Plane

# A vertex lies in a plane if it is this close, as a fraction of the mesh's size.
_IN_PLANE = 1e-6
# Abutting bodies may each have the triangles between them, and the server uses one copy.
_OF_ABUTTING_BODIES = ("duplicate_triangles", "non_manifold_edges")


class SurroundingOptions(TypedDict, total=False):
    """See Server.solve."""

    media: Mapping[Any, Medium] | None
    symmetry: str | Sequence[str] | None
    half_space: str | Sequence[str] | None


def _rim_lies_in(mesh: Mesh, planes: Sequence[Plane]) -> bool:
    """Whether each edge of one triangle alone lies in one of the planes."""
    ends = np.sort(mesh.triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2).astype(np.int64))
    edges, counts = np.unique(ends[:, 0] * len(mesh.vertices) + ends[:, 1], return_counts=True)
    rim = mesh.vertices[np.column_stack(np.divmod(edges[counts == 1], len(mesh.vertices)))]
    slack = _IN_PLANE * np.linalg.norm(mesh.bounds[1] - mesh.bounds[0])
    is_closed = np.zeros(len(rim), bool)
    for plane in planes:
        is_closed |= (abs(rim[..., plane.axis - Plane.AXIS_X] - plane.position) <= slack).all(
            axis=1
        )
    return bool(is_closed.all())


class Surroundings:
    def __init__(self, options: SurroundingOptions) -> None:
        self.media = media_messages(options.get("media"))
        self.symmetry_planes = symmetry_planes(options.get("symmetry"))
        self.half_space = half_space_plane(options.get("half_space"))
        self._mirrors = self.symmetry_planes + ([self.half_space] if self.half_space else [])

    def explain(self, mesh: Mesh, finding: Finding) -> bool:
        """Whether the finding is to be expected here, and so deserves no warning."""
        if self.media:
            # The server refuses an interface with a hole.
            return finding.kind in ("open_edges", "cavities", *_OF_ABUTTING_BODIES)
        if finding.kind == "open_edges":
            return bool(self._mirrors) and _rim_lies_in(mesh, self._mirrors)
        return False

    def explain_for_conductors(self, mesh: Mesh, finding: Finding) -> bool:
        """The same for a capacitance, where a conductor may consist of abutting bodies."""
        return finding.kind in _OF_ABUTTING_BODIES or self.explain(mesh, finding)

    def may_turn_normals(self, mesh: Mesh) -> bool:
        """Whether the server's n, which points out of the bodies, may be against mesh.normals."""
        is_plainly_outward = mesh.closed and not any(
            each.kind in ("cavities", "non_manifold_edges")
            or (each.kind == "flipped_triangles" and each.warning)
            for each in mesh.findings
        )
        return bool(self.media or self._mirrors) and not is_plainly_outward
