import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from h2bem._arguments import listed
from h2bem._errors import MeshWarning, warn
from h2bem._meshes.regions import Region, list_regions
from h2bem._meshes.source import Source
from h2bem._rpc.replica import Replica
from h2bem._rpc.replicas import Replicas
from h2bem._rpc.resource import Resource
from h2bem._wire import Reals, enum_name, enum_word, from_box, join
from h2bem.v1 import mesh_service_pb2 as pb


@dataclass(frozen=True)
class Group:
    """Triangles that the file names together."""

    name: str
    number: int
    area: float
    triangles: NDArray[np.int32] = field(compare=False, repr=False)
    """The triangles' indices."""


class _Groups(dict[str, Group]):
    """The groups by name. As in the server, a number or any Unicode form finds one too."""

    def __init__(self, by_name: Iterable[tuple[str, Group]], numbered: Iterable[Group]) -> None:
        super().__init__(by_name)
        self._others = {unicodedata.normalize("NFKC", name): each for name, each in self.items()}
        self._others.update((str(each.number), each) for each in numbered)

    def __missing__(self, name: str) -> Group:
        return self._others[unicodedata.normalize("NFKC", str(name))]

    def __contains__(self, name: object) -> bool:
        return (
            super().__contains__(name) or unicodedata.normalize("NFKC", str(name)) in self._others
        )

    def get(self, name: str, default: Any = None) -> Any:  # noqa: ANN401
        return self[name] if name in self else default  # noqa: SIM401


def group_name(group: object) -> str:
    """The group's name as a request takes it. None, the whole surface, becomes ""."""
    return group.name if isinstance(group, Group) else "" if group is None else str(group)


@dataclass(frozen=True)
class Finding:
    """One kind of thing that the check has repaired or found."""

    kind: str
    """Such as "flipped_triangles"."""
    count: int
    warning: bool
    """Whether it was left as it is, and may spoil a result."""
    message: str
    triangles: tuple[int, ...]
    """The first ten triangles where it was found."""


def finding_kinds(given: object, what: str) -> set[str]:
    """The kinds that an argument names, as in Finding.kind."""
    names = (enum_name(pb.MeshFinding.Kind, "KIND_", each, what) for each in listed(given))
    return {str(name).removeprefix("KIND_").lower() for name in names}


def _finding(message: pb.MeshFinding) -> Finding:
    kind = enum_word(pb.MeshFinding.Kind, "KIND_", message.kind)
    triangles = tuple(place.triangle for place in message.places if place.triangle >= 0)
    return Finding(kind, message.count, message.warning, message.message, triangles)


def _download(replica: Replica, mesh: pb.Mesh) -> tuple[NDArray[Any], ...]:
    request = pb.DownloadMeshArraysRequest(name=mesh.name, with_groups=True)
    parts = replica.read_all(
        "MeshService/DownloadMeshArrays", request, pb.DownloadMeshArraysResponse
    )
    members = sum(group.triangle_count for group in mesh.groups)
    arrays = (
        join([part.arrays.vertices for part in parts], "<f8", mesh.vertex_count, 3),
        join([part.arrays.triangles for part in parts], "<i4", mesh.triangle_count, 3),
        join([part.source_vertices for part in parts], "<i4", mesh.vertex_count),
        join([part.group_triangles for part in parts], "<i4", members),
    )
    for array in arrays:
        array.flags.writeable = False
    return arrays


class Mesh:
    """A surface as the server has checked and repaired it. Server.mesh makes one.

    Lengths are in metres if it was given a unit. All but `regions` outlives the connection.

    Attributes:
        vertices: (n, 3), the P1 unknowns.
        triangles: (m, 3), the P0 unknowns, in the order of the source and facing outward.
        source_vertices: For each vertex, its index in the source.
        groups: The first thousand, by name. A number finds one too.
        bounds: (2, 3), the lowest and the highest coordinates.
        highest_wavenumber: The highest κ whose wavelength is six longest edges or more.
    """

    def __init__(
        self,
        replicas: Replicas,
        source: Source,
        is_expected: Callable[["Mesh", Finding], bool] = lambda _mesh, _finding: False,
    ) -> None:
        self._source = source
        self._resource = Resource(replicas, source.key, source.send)
        message = self._resource.describe()
        vertices, triangles, source_vertices, members = self._resource.use(_download)
        self.vertices: Reals = vertices
        self.triangles: NDArray[np.int32] = triangles
        self.source_vertices: NDArray[np.int32] = source_vertices
        self.name = message.name
        self.components = message.component_count
        self.closed = message.closed
        self.area = message.area
        self.volume = message.volume
        self.bounds = from_box(message.bounds)
        self.highest_wavenumber = message.highest_wavenumber
        ends = np.cumsum([each.triangle_count for each in message.groups], dtype=int)
        self._groups = [
            Group(each.name, each.number, each.area, own)
            for each, own in zip(message.groups, np.split(members, ends), strict=False)
        ]
        merged = ((each.name, self._merged(each.name)) for each in self._groups)
        self.groups: dict[str, Group] = _Groups(merged, self._groups)
        self.findings = tuple(map(_finding, message.findings))
        surprises = [each.message for each in self.findings if not is_expected(self, each)]
        for notice in *message.notices, *surprises:
            warn(notice, MeshWarning)

    def regions(self) -> tuple[Region, ...]:
        """The bounded regions into which the mesh divides space, the largest first."""
        return self._resource.use(list_regions)

    @cached_property
    def centroids(self) -> Reals:
        """The triangles' centroids, of the shape (m, 3)."""
        centroids: Reals = self.vertices[self.triangles].mean(axis=1)
        centroids.flags.writeable = False
        return centroids

    @cached_property
    def areas(self) -> Reals:
        """The triangles' areas, of the shape (m,)."""
        areas: Reals = np.linalg.norm(self._area_vectors(), axis=1)
        areas.flags.writeable = False
        return areas

    @cached_property
    def normals(self) -> Reals:
        """The unit normals, of the shape (m, 3). A triangle without area has the normal 0."""
        normals: Reals = self._area_vectors() / np.where(self.areas > 0, self.areas, 1)[:, None]
        normals.flags.writeable = False
        return normals

    def _ready(self) -> tuple[Replica, str]:
        """A replica that has just shown that it has the mesh, and the mesh's name there. It is for
        a call that must not be repeated."""

        def look(replica: Replica, mesh: pb.Mesh) -> tuple[Replica, str]:
            replica.call("MeshService/GetMesh", pb.GetMeshRequest(name=mesh.name), pb.Mesh)
            return replica, mesh.name

        return self._resource.use(look)

    def _merged(self, name: str) -> Group:
        """A file may give several groups one name."""
        first, *others = (each for each in self._groups if each.name == name)
        if not others:
            return first
        triangles = np.unique(np.concatenate([each.triangles for each in (first, *others)]))
        return Group(name, first.number, float(self.areas[triangles].sum()), triangles)

    def _triangles_of(self, name: str) -> NDArray[Any]:
        """The group's triangles, or all if it is not listed here: the server may still know it."""
        return (
            self.groups[name].triangles if name in self.groups else np.arange(len(self.triangles))
        )

    def _area_vectors(self) -> Reals:
        a, b, c = self.vertices[self.triangles.T]
        return np.asarray(np.cross(b - a, c - a) / 2, float)

    def __repr__(self) -> str:
        state = "closed" if self.closed else "open"
        return (
            f"<Mesh of {len(self.triangles)} triangles and {len(self.vertices)} vertices, {state}>"
        )
