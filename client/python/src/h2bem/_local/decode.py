"""Builds a matrix from the messages of a block stream."""

from typing import Any

import numpy as np

from h2bem._errors import UnimplementedError
from h2bem._local.check import check_array, check_no_overlap, check_tree, require
from h2bem._local.matrix import Block, Cluster, Matrix, Side
from h2bem._wire import DTYPES, Numbers, from_box
from h2bem.v1 import blocks_pb2 as pb


def _unknown(what: str) -> UnimplementedError:
    # Skipping it would give a different operator.
    return UnimplementedError(f"the operator has {what} that needs a newer h2bem")


class _Pieces:
    """Joins the pieces of a stream into matrices, each under a key."""

    def __init__(self) -> None:
        self.matrices: dict[tuple[Any, ...], Numbers] = {}
        self.bytes = 0
        self._open: tuple[object, ...] | None = None
        self._parts: list[bytes] = []
        self._size = 0

    def add(self, key: tuple[object, ...], piece: pb.ArrayPiece) -> None:
        if piece.scalar_type not in DTYPES:
            raise _unknown("a type of number")
        dtype, data = DTYPES[piece.scalar_type], piece.data
        shape = piece.row_count, piece.column_count
        description = key, dtype, shape
        require(min(shape) > 0, "a piece belongs to an empty matrix")
        require(
            self._open in (None, description) and piece.first_entry * dtype.itemsize == self._size,
            "a piece does not continue its matrix",
        )
        self._open = description
        self._parts.append(data)
        self._size += len(data)
        self.bytes += len(data)
        whole = shape[0] * shape[1] * dtype.itemsize
        if self._size >= whole:
            require(self._size == whole, "a matrix has too many entries")
            require(key not in self.matrices, "a matrix comes twice")
            self.matrices[key] = np.frombuffer(b"".join(self._parts), dtype).reshape(shape)
            self._open, self._parts, self._size = None, [], 0

    def take(self, key: tuple[object, ...], shape: tuple[int, int], kinds: str) -> Numbers:
        what = " ".join(map(str, key[:3]))
        require(key in self.matrices or 0 in shape, f"{what} is missing")
        if key not in self.matrices:
            return np.zeros(shape)
        check_array(self.matrices[key], shape, kinds, what)
        return self.matrices.pop(key)

    def check_ended(self) -> None:
        require(self._open is None, "a matrix is incomplete")


class Decoder:
    """Rebuilds a matrix. Memory grows with the data that arrive, not with sizes that they claim."""

    def __init__(self) -> None:
        self.header: pb.BlockStreamHeader | None = None
        self.has_ended = False
        # The messages of the plane waves, which only a server reads.
        self.waves: list[pb.StreamBlocksResponse] = []
        self._pieces = _Pieces()
        self._clusters: dict[int, list[pb.Cluster]] = {pb.SIDE_ROWS: [], pb.SIDE_COLUMNS: []}

    @property
    def fraction(self) -> float:
        return self._pieces.bytes / max(self.header.data_bytes, 1) if self.header else 0

    def add(self, message: pb.StreamBlocksResponse) -> None:
        part = message.WhichOneof("part")
        require(not self.has_ended, "a message follows the end")
        require((part == "header") == (self.header is None), "the header must come first, and once")
        if part == "header":
            self.header = message.header
        elif part in ("permutation", "scale"):
            array = getattr(message, part)
            self._pieces.add((f"the {part} of side", array.side), array.piece)
        elif part == "clusters":
            require(message.clusters.side in self._clusters, "clusters belong to no side")
            clusters = self._clusters[message.clusters.side]
            require(message.clusters.first_cluster == len(clusters), "clusters are out of order")
            clusters.extend(message.clusters.clusters)
        elif part == "bases":
            for basis in message.bases.bases:
                self._pieces.add(("basis", message.bases.side, basis.cluster), basis.piece)
        elif part == "blocks":
            for block in message.blocks.blocks:
                if block.kind not in (pb.Block.KIND_NEAR, pb.Block.KIND_FAR):
                    raise _unknown("a kind of block")
                place = "block", block.row_cluster, block.column_cluster
                form = block.kind == pb.Block.KIND_FAR, (block.grid_step, block.grid_offset)
                self._pieces.add((*place, *form), block.piece)
        elif part in ("wave_grid", "wave_array"):
            self.waves.append(pb.StreamBlocksResponse(**{part: getattr(message, part)}))
            self._pieces.bytes += len(message.wave_array.piece.data)
        elif part == "end":
            self.has_ended = True
        else:
            raise _unknown("a part")

    def finish(self) -> Matrix:
        require(self.has_ended, "its end is missing")
        assert self.header is not None
        header, source = self.header, self.header.source
        self._pieces.check_ended()
        require(self._pieces.bytes == header.data_bytes, "its size is not the header's")
        require(
            bool(self.waves) == (source.summary.wave_level_count > 0),
            "its header and its parts differ in having plane waves",
        )
        rows = self._side(pb.SIDE_ROWS, source.row_count, header.row_cluster_count)
        if source.symmetric:
            require(source.row_count == source.column_count, "it is symmetric, but not square")
            require(not self._clusters[pb.SIDE_COLUMNS], "it is symmetric, but has two trees")
            columns = rows
        else:
            columns = self._side(pb.SIDE_COLUMNS, source.column_count, header.column_cluster_count)
        kinds = "fc" if source.complex_valued else "f"
        blocks = [self._block(key, rows, columns, kinds) for key in list(self._pieces.matrices)]
        require(len(blocks) == header.block_count, "its number of blocks is not the header's")
        matrix = Matrix(rows, columns, tuple(blocks))
        check_no_overlap(matrix)
        return matrix

    def _side(self, side: int, positions: int, cluster_count: int) -> Side:
        require(positions > 0, "it has no unknowns")
        permutation = self._pieces.take(("the permutation of side", side), (positions, 1), "i")[
            :, 0
        ]
        require(np.array_equal(np.sort(permutation), np.arange(positions)), "a permutation is none")
        scale = self._pieces.take(("the scale of side", side), (positions, 1), "f")[:, 0]
        messages = self._clusters[side]
        require(len(messages) == cluster_count, "its number of clusters is not the header's")
        check_tree(messages, positions)
        clusters: dict[int, Cluster] = {}
        for index, each in reversed(list(enumerate(messages))):
            children = tuple(clusters[child] for child in each.children)
            size = each.end - each.begin
            below = sum(child.rank for child in children) if children else size
            # A product takes memory in proportion to the rank, which no stored entries bound here.
            require(below or each.rank <= size, f"cluster {index} has a rank, but no basis")
            basis = self._pieces.take(("basis", side, index), (below, each.rank), "f")
            box = from_box(each.box) if each.HasField("box") else None
            clusters[index] = Cluster(index, each.begin, each.end, each.rank, children, box, basis)
        return Side(permutation, scale, tuple(reversed(clusters.values())))

    def _block(self, key: tuple[Any, ...], rows: Side, columns: Side, kinds: str) -> Block:
        require(key[0] == "block", "a matrix belongs to no cluster or side")
        _, row, column, is_far, grid = key
        require(
            0 <= row < len(rows.clusters) and 0 <= column < len(columns.clusters),
            "a block names an unknown cluster",
        )
        t, s = rows.clusters[row], columns.clusters[column]
        shape = (t.rank, s.rank) if is_far else (t.size, s.size)
        return Block(t, s, is_far, self._pieces.take(key, shape, kinds), grid)
