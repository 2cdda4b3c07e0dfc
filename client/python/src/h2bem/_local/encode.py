"""Cuts a matrix into the messages of a block stream."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from h2bem._local.matrix import Cluster, Matrix, Side
from h2bem._wire import CHUNK_BYTES, SCALAR_TYPES, Numbers, chunks
from h2bem.v1 import blocks_pb2 as pb
from h2bem.v1.common_pb2 import Box, Point

Item = TypeVar("Item", pb.Cluster, pb.Basis, pb.Block)


def _pieces(matrix: Numbers) -> Iterator[pb.ArrayPiece]:
    first = 0
    for data in chunks(matrix) if matrix.size else ():
        yield pb.ArrayPiece(
            row_count=matrix.shape[0],
            column_count=matrix.shape[1],
            scalar_type=SCALAR_TYPES[matrix.dtype],
            first_entry=first,
            data=data,
        )
        first += len(data) // matrix.itemsize


def _batches(items: Iterable[Item]) -> Iterator[list[Item]]:
    batch: list[Item] = []
    size = 0
    for item in items:
        if batch and size + item.ByteSize() > CHUNK_BYTES:
            yield batch
            batch, size = [], 0
        batch.append(item)
        size += item.ByteSize()
    if batch:
        yield batch


def _cluster(cluster: Cluster) -> pb.Cluster:
    box = None
    if cluster.box is not None:
        low, high = (Point(x=x, y=y, z=z) for x, y, z in cluster.box.tolist())
        box = Box(low=low, high=high)
    children = [child.index for child in cluster.children]
    return pb.Cluster(
        begin=cluster.begin, end=cluster.end, children=children, box=box, rank=cluster.rank
    )


def _side(side: Side, name: pb.Side) -> Iterator[pb.StreamBlocksResponse]:
    for piece in _pieces(side.permutation[:, None]):
        yield pb.StreamBlocksResponse(permutation=pb.SideArray(side=name, piece=piece))
    for piece in _pieces(side.scale[:, None]):
        yield pb.StreamBlocksResponse(scale=pb.SideArray(side=name, piece=piece))
    first = 0
    for clusters in _batches(map(_cluster, side.clusters)):
        batch = pb.ClusterBatch(side=name, first_cluster=first, clusters=clusters)
        yield pb.StreamBlocksResponse(clusters=batch)
        first += len(clusters)
    for bases in _batches(
        pb.Basis(cluster=cluster.index, piece=piece)
        for cluster in side.clusters
        for piece in _pieces(cluster.stored_basis)
    ):
        yield pb.StreamBlocksResponse(bases=pb.BasisBatch(side=name, bases=bases))


def encode(
    header: pb.BlockStreamHeader, matrix: Matrix, waves: Iterable[pb.StreamBlocksResponse] = ()
) -> Iterator[pb.StreamBlocksResponse]:
    yield pb.StreamBlocksResponse(header=header)
    yield from _side(matrix.rows, pb.SIDE_ROWS)
    if matrix.columns is not matrix.rows:
        yield from _side(matrix.columns, pb.SIDE_COLUMNS)
    for blocks in _batches(
        pb.Block(
            row_cluster=block.rows.index,
            column_cluster=block.columns.index,
            kind=pb.Block.KIND_FAR if block.is_far else pb.Block.KIND_NEAR,
            piece=piece,
            grid_step=block.grid[0],
            grid_offset=block.grid[1],
        )
        for block in matrix.blocks
        for piece in _pieces(block.entries)
    ):
        yield pb.StreamBlocksResponse(blocks=pb.BlockBatch(blocks=blocks))
    yield from waves
    yield pb.StreamBlocksResponse(end=pb.BlockStreamEnd())
