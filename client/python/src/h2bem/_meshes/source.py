"""What a mesh is made from, and its way to a server."""

import os
import struct
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any, Protocol, TypeAlias

import numpy as np
import xxhash
from numpy.typing import ArrayLike

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.included_files import with_included_files
from h2bem._meshes.meshio_mesh import MeshioMesh, to_gmsh
from h2bem._rpc.replica import Replica
from h2bem._units import metres_per
from h2bem._wire import as_points, chunks
from h2bem.v1 import mesh_service_pb2 as pb

_SURFACES = {
    None: pb.MeshOptions.SURFACE_UNSPECIFIED,
    "elements": pb.MeshOptions.SURFACE_ELEMENTS,
    "boundary": pb.MeshOptions.SURFACE_BOUNDARY,
}


class TrimeshMesh(Protocol):
    @property
    def vertices(self) -> ArrayLike: ...
    @property
    def faces(self) -> ArrayLike: ...


MeshData: TypeAlias = str | os.PathLike[str] | Sequence[ArrayLike] | MeshioMesh | TrimeshMesh


def _from_meshio(mesh: MeshioMesh, name: str) -> pb.MeshSource:
    return pb.MeshSource(file=pb.MeshFile(file_name=name, content=to_gmsh(mesh)))


def _from_arrays(
    vertices: ArrayLike, triangles: ArrayLike, groups: Mapping[str, ArrayLike]
) -> pb.MeshSource:
    points, corners = np.asarray(vertices), np.asarray(triangles)
    for what, array in ("vertices", points), ("triangles", corners):
        if array.ndim != 2 or array.shape[1] != 3:
            hint = "; transpose it" if array.ndim == 2 and len(array) == 3 else ""
            raise InvalidArgumentError(
                f"{what} has the shape {array.shape}: it must be (n, 3){hint}"
            )
    if len(corners) == 0:
        raise InvalidArgumentError("the mesh has no triangles")
    # np.loadtxt gives whole numbers as floats.
    if corners.dtype.kind not in "iuf" or np.any(corners != np.round(corners)):
        raise InvalidArgumentError("triangles must hold whole numbers, the indices of vertices")
    is_outside = (corners < 0) | (corners >= len(points))
    if is_outside.any():
        triangle, corner = np.argwhere(is_outside)[0]
        raise InvalidArgumentError(
            f"triangle {triangle} refers to vertex {corners[triangle, corner]:.0f}, but there are "
            f"{len(points)} vertices, numbered from 0"
        )
    if groups:
        cells = [SimpleNamespace(type="triangle", data=corners)]
        sets = {str(name): [members] for name, members in groups.items()}
        like = SimpleNamespace(
            points=points, cells=cells, cell_sets=sets, cell_data={}, field_data={}
        )
        return _from_meshio(like, "the arrays")
    arrays = pb.MeshArrays(
        vertices=as_points(points, "vertices").tobytes(), triangles=corners.astype("<i4").tobytes()
    )
    return pb.MeshSource(arrays=arrays)


def _from_name(name: str | os.PathLike[str]) -> pb.MeshSource:
    if isinstance(name, str) and name.startswith("sphere:"):
        divisions = name.removeprefix("sphere:")
        if not divisions.isdecimal() or len(divisions) > 9:
            raise InvalidArgumentError(f"{name}: N in sphere:N must be a whole number, such as 16")
        return pb.MeshSource(sphere=pb.Sphere(divisions=int(divisions)))
    path = Path(name).expanduser()
    file_name = os.fsencode(path).decode(errors="backslashreplace")
    content = with_included_files(path, path.read_bytes())
    return pb.MeshSource(file=pb.MeshFile(file_name=file_name, content=content))


def _from_data(data: Any, groups: Mapping[str, ArrayLike]) -> pb.MeshSource:  # noqa: ANN401
    if isinstance(data, tuple | list) and len(data) == 2:
        return _from_arrays(data[0], data[1], groups)
    if hasattr(data, "vertices") and hasattr(data, "faces"):
        return _from_arrays(data.vertices, data.faces, groups)
    if groups:
        raise InvalidArgumentError("groups go with arrays: give (mesh.vertices, mesh.triangles)")
    if isinstance(data, str | os.PathLike):
        return _from_name(data)
    if hasattr(data, "points") and hasattr(data, "cell_sets"):
        return _from_meshio(data, "the meshio mesh")
    hint = '. Load it with force="mesh"' if type(data).__name__ == "Scene" else ""
    raise TypeError(
        "a mesh must be a path, a pair (vertices, triangles), or a mesh of meshio or trimesh, "
        f"but this is a {type(data).__name__}{hint}"
    )


@dataclass(frozen=True)
class Source:
    """A copy, so that later changes to the file or the arrays do not reach it."""

    message: pb.MeshSource
    key: int
    """A hash of the content that chooses the replica, as in the C++ client."""
    use: pb.PlannedUse | None = None
    """The planned use. If that cannot fit, the server refuses the mesh before it checks it."""

    @staticmethod
    def read(
        data: MeshData,
        unit: str | float | None,
        repair: bool,
        groups: Mapping[str, ArrayLike],
        surface: str | None,
    ) -> "Source":
        if surface not in _SURFACES:
            raise InvalidArgumentError(f'surface is {surface!r}: use "elements" or "boundary"')
        message, metres = _from_data(data, groups), metres_per(unit)
        message.options.surface = _SURFACES[surface]
        if unit is not None:
            message.options.metres_per_unit = metres
        message.options.skip_repair = not repair
        parts = {
            "file": lambda: [message.file.content],
            "arrays": lambda: [message.arrays.vertices, message.arrays.triangles],
            "sphere": lambda: [struct.pack("<i", message.sphere.divisions)],
        }[str(message.WhichOneof("kind"))]()
        key = 0
        for part in struct.pack("<dd", metres, repair), *parts:
            key = xxhash.xxh3_64_intdigest(part, key)
        return Source(message, key)

    def send(self, replica: Replica) -> pb.Mesh:
        if self.message.HasField("sphere"):
            request = pb.CreateMeshRequest(source=self.message, planned_use=self.use)
            return replica.call("MeshService/CreateMesh", request, pb.Mesh)
        return replica.call("MeshService/UploadMesh", self._requests(), pb.Mesh)

    def _requests(self) -> Iterator[pb.UploadMeshRequest]:
        whole = self.message
        if whole.HasField("file"):
            name, content = whole.file.file_name, whole.file.content
            size = len(content)
            parts = (
                pb.MeshSource(file=pb.MeshFile(file_name=name, content=chunk))
                for chunk in chunks(content)
            )
        else:
            fields = {"vertices": whole.arrays.vertices, "triangles": whole.arrays.triangles}
            size = sum(map(len, fields.values()))
            parts = (
                pb.MeshSource(arrays=pb.MeshArrays(**{field: chunk}))
                for field, data in fields.items()
                for chunk in chunks(data)
            )
        for part in parts:
            part.options.CopyFrom(whole.options)
            yield pb.UploadMeshRequest(part=part, total_bytes=size, planned_use=self.use)
