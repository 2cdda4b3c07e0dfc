"""A meshio mesh goes as a binary Gmsh 2.2 file, so the server treats its elements and groups as it
treats any file's. meshio's own writer would drop the cell sets."""

import re
import struct
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from h2bem._errors import InvalidArgumentError, MeshWarning, warn
from h2bem._wire import as_points

# Gmsh's type, the corners, and the dimension. Elements of a higher order list their corners first.
_SHAPES = {
    "triangle": (2, 3, 2),
    "quad": (3, 4, 2),
    "tetra": (4, 4, 3),
    "hexahedron": (5, 8, 3),
    "wedge": (6, 6, 3),
    "pyramid": (7, 5, 3),
}

# Gmsh's type of a second-order cell, and where meshio has each of Gmsh's nodes.
_SECOND_ORDER = {
    "triangle6": (9, [*range(6)]),
    "quad8": (16, [*range(8)]),
    "quad9": (10, [*range(9)]),
    "tetra10": (11, [*range(8), 9, 8]),
}

# The cell data that are numbers of groups, as in the server's reader of VTK.
_GROUP_DATA = "gmsh:physical", "CellEntityIds", "nastran:ref", "group"


class MeshioMesh(Protocol):
    @property
    def points(self) -> ArrayLike: ...
    @property
    def cells(self) -> Sequence[Any]: ...
    @property
    def cell_data(self) -> Mapping[str, Any]: ...
    @property
    def cell_sets(self) -> Mapping[str, Any]: ...
    @property
    def field_data(self) -> Mapping[str, Any]: ...


def _shapes(mesh: MeshioMesh) -> dict[int, tuple[int, int, int]]:
    """The shape of each block of surface or volume cells, by the block's index."""
    shapes = {}
    for index, block in enumerate(mesh.cells):
        name = re.sub(r"\d+$", "", block.type)
        if name in _SHAPES:
            if len(block.data):
                shapes[index] = _SHAPES[name]
        elif name not in ("vertex", "line"):
            raise InvalidArgumentError(
                f"the meshio mesh has cells of the type {block.type}: split them into triangles, "
                "or give the path of its file"
            )
    if not shapes:
        raise InvalidArgumentError("the meshio mesh has no surface or volume cells")
    return shapes


def _chosen(name: str, members: ArrayLike, count: int) -> NDArray[Any]:
    array = np.asarray(members)
    is_mask = array.dtype.kind == "b" and array.shape == (count,)
    are_indices = array.dtype.kind in "iu" and array.min() >= 0 and array.max() < count
    if not (is_mask or are_indices):
        raise InvalidArgumentError(
            f"the group {name!r} must be a mask of {count} cells, or indices from 0 to {count - 1}"
        )
    return array


def _groups(
    mesh: MeshioMesh, blocks: Sequence[int], dimension: int
) -> tuple[dict[int, str], dict[int, list[NDArray[np.int32]]]]:
    """The groups' names by number, and for each block columns of its cells' groups, 0 for none."""
    physical = next((mesh.cell_data[name] for name in _GROUP_DATA if name in mesh.cell_data), None)
    numbers = {
        name: int(entry[0])
        for name, entry in mesh.field_data.items()
        if physical is not None and np.shape(entry) == (2,) and entry[1] == dimension
    }
    columns = {
        b: [] if physical is None else [np.asarray(physical[b], np.int32).ravel().clip(0)]
        for b in blocks
    }
    highest = max(
        [0, *numbers.values(), *(int(each[0].max()) for each in columns.values() if each)]
    )
    for name, members in mesh.cell_sets.items():
        if name.startswith("gmsh:"):
            continue
        for block in blocks:
            if block >= len(members) or members[block] is None or len(members[block]) == 0:
                continue
            if name not in numbers:
                highest = numbers[name] = highest + 1
            column = np.zeros(len(mesh.cells[block].data), np.int32)
            column[_chosen(name, members[block], len(column))] = numbers[name]
            if physical is not None:
                column[column == columns[block][0]] = 0
            columns[block].append(column)
    return {number: name for name, number in numbers.items()}, columns


def _entities(corners: Mapping[int, NDArray[np.int64]]) -> dict[int, NDArray[np.intp]]:
    """A number for each distinct cell. Gmsh's repeats of an element, for its groups, share that."""
    width = max(each.shape[1] for each in corners.values())
    rows = np.vstack(
        [np.pad(each, ((0, 0), (0, width - each.shape[1]))) for each in corners.values()]
    )
    order = np.lexsort(rows.T)
    numbers = np.empty(len(rows), np.intp)
    numbers[order] = np.cumsum(np.diff(rows[order], axis=0, prepend=-1).any(axis=1))
    ends = np.cumsum([len(each) for each in corners.values()])
    return dict(zip(corners, np.split(numbers, ends[:-1]), strict=True))


def _element_rows(
    first: int, columns: list[NDArray[np.int32]], entities: NDArray[np.intp], nodes: NDArray[Any]
) -> NDArray[np.int32]:
    """Gmsh's rows of number, group, entity and nodes. A cell is repeated for each further group."""
    groups = np.column_stack([*columns, np.zeros(len(nodes), np.int32)])
    is_written = groups != 0
    is_written[:, -1] = ~is_written.any(axis=1)
    cell, column = np.nonzero(is_written)
    rows = [first + cell, groups[cell, column], entities[cell], nodes[cell] + 1]
    return np.column_stack(rows).astype("<i4")


def _nodes(mesh: MeshioMesh, index: int, kind: int, count: int) -> tuple[int, NDArray[np.int64]]:
    """A block's type and nodes for Gmsh, given the type and the count of its corners alone."""
    block = mesh.cells[index]
    cells, points = np.asarray(block.data, np.int64), np.shape(mesh.points)[0]
    if cells.min() < 0 or cells.max() >= points:
        raise InvalidArgumentError(
            f"block {index} of the meshio mesh refers to points outside 0 to {points - 1}"
        )
    curved_kind, order = _SECOND_ORDER.get(block.type, (kind, []))
    if cells.shape[1] == len(order):
        return curved_kind, cells[:, order]
    if cells.shape[1] > count:
        warn(f"Took the {len(cells)} {block.type} cells as flat, on their corners.", MeshWarning)
    return kind, cells[:, :count]


def _sections(mesh: MeshioMesh) -> Iterator[bytes]:
    shapes = _shapes(mesh)
    lines: list[str] = []
    columns = {}
    for dimension in 2, 3:
        if own := [index for index, shape in shapes.items() if shape[2] == dimension]:
            names, own_columns = _groups(mesh, own, dimension)
            lines += (f'{dimension} {number} "{name}"\n' for number, name in names.items())
            columns.update(own_columns)
    yield b"$MeshFormat\n2.2 1 8\n" + struct.pack("<i", 1) + b"\n$EndMeshFormat\n"
    yield f"$PhysicalNames\n{len(lines)}\n{''.join(lines)}$EndPhysicalNames\n".encode()

    points = np.asarray(mesh.points)
    if points.shape[1:] == (2,):
        points = np.pad(points, ((0, 0), (0, 1)))
    nodes = np.empty(len(points), [("number", "<i4"), ("position", "<f8", 3)])
    nodes["number"], nodes["position"] = np.arange(1, len(points) + 1), as_points(points, "points")
    yield f"$Nodes\n{len(nodes)}\n".encode() + nodes.tobytes() + b"\n$EndNodes\n"

    cells = {index: _nodes(mesh, index, kind, count) for index, (kind, count, _) in shapes.items()}
    entities = _entities({index: own[:, : shapes[index][1]] for index, (_, own) in cells.items()})
    blocks, count = [], 0
    for index, (kind, own_nodes) in cells.items():
        first = sum(len(block.data) for block in mesh.cells[:index])
        rows = _element_rows(first, columns[index], entities[index], own_nodes)
        blocks.append(struct.pack("<iii", kind, len(rows), 2) + rows.tobytes())
        count += len(rows)
    yield f"$Elements\n{count}\n".encode() + b"".join(blocks) + b"\n$EndElements\n"


def to_gmsh(mesh: MeshioMesh) -> bytes:
    return b"".join(_sections(mesh))
