"""What a matrix from a file or a stream must obey before it is used."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from h2bem._errors import DataLossError
from h2bem._local.matrix import Cluster, Matrix
from h2bem._wire import Numbers
from h2bem.v1 import blocks_pb2 as pb


def require(holds: object, fault: str) -> None:
    if not holds:
        raise DataLossError(f"the operator is corrupt: {fault}")


def check_array(array: Numbers, shape: tuple[int, int], kinds: str, what: str) -> None:
    require(array.shape == shape, f"{what} has the shape {array.shape} instead of {shape}")
    require(array.dtype.kind in kinds, f"{what} has the type {array.dtype}")
    require(np.isfinite(array).all(), f"{what} has an entry that is not finite")


def check_tree(clusters: Sequence[pb.Cluster], positions: int) -> None:
    require(clusters, "there is no root cluster")
    reached = {0}
    for index, cluster in enumerate(clusters):
        name = f"cluster {index}"
        require(0 <= cluster.begin <= cluster.end <= positions, f"{name} lies outside its side")
        require(index in reached, f"{name} has no parent")
        covered = cluster.begin
        for child in cluster.children:
            is_free = index < child < len(clusters) and child not in reached
            require(
                is_free and clusters[child].begin == covered,
                f"{name} cannot have the child {child}",
            )
            reached.add(child)
            covered = clusters[child].end
        require(not cluster.children or covered == cluster.end, f"{name} is not its children's sum")
        require(cluster.rank >= 0, f"{name} has the rank {cluster.rank}")


def check_no_overlap(matrix: Matrix) -> None:
    """Sweeps down the rows, and remembers for each range of columns the last block in it."""
    pairs: list[tuple[Cluster, Cluster]] = [(block.rows, block.columns) for block in matrix.blocks]
    pairs += [(block.columns, block.rows) for block in matrix.blocks if matrix.is_mirrored(block)]
    pairs.sort(key=lambda pair: pair[0].begin)
    column_ends: list[int] = []
    latest: list[tuple[Cluster, Cluster]] = []
    for rows, columns in pairs:
        if rows.size == 0 or columns.size == 0:
            continue
        first = last = bisect_right(column_ends, columns.begin)
        while last < len(latest) and latest[last][1].begin < columns.end:
            require(latest[last][0].end <= rows.begin, "two blocks overlap")
            last += 1
        column_ends[first:last], latest[first:last] = [columns.end], [(rows, columns)]
