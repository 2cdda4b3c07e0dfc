"""The five steps of a product in blocks.proto.

A side's entries and its clusters' coefficients share one array, so near and far blocks are alike.
The blocks of one row cluster lie side by side as a panel, which takes one call of NumPy.
"""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from h2bem._local.matrix import Block, Cluster, Matrix, Side
from h2bem._wire import Numbers


def _times(matrix: Numbers, x: Numbers) -> Numbers:
    """A real matrix takes complex vectors as twice as many real ones."""
    if x.dtype.kind == "c" and matrix.dtype.kind != "c":
        return np.dot(matrix, x.view(float)).view(complex)  # type: ignore[no-any-return]
    return np.dot(matrix, x)  # type: ignore[no-any-return]


class _Layout:
    """The entries in cluster order, and then the coefficients, with siblings' together."""

    def __init__(self, side: Side) -> None:
        self._side = side
        self.size = len(side.permutation)
        self._coefficients: dict[Cluster, slice] = {}
        # Each basis, parents first, with the slices that it maps from and to.
        self._bases: list[tuple[Numbers, slice, slice]] = []
        self._allot([side.root])
        for cluster in side.clusters:
            below = self._allot(list(cluster.children)) if cluster.children else self.of(cluster)
            if cluster.stored_basis.size:
                self._bases.append((cluster.stored_basis, self._coefficients[cluster], below))

    def _allot(self, siblings: list[Cluster]) -> slice:
        first = self.size
        for cluster in siblings:
            self._coefficients[cluster] = slice(self.size, self.size + cluster.rank)
            self.size += cluster.rank
        return slice(first, self.size)

    def of(self, cluster: Cluster, is_far: bool = False) -> slice:
        return self._coefficients[cluster] if is_far else slice(cluster.begin, cluster.end)

    def ascend(self, x: Numbers) -> Numbers:
        side = self._side
        work = np.zeros((self.size, x.shape[1]), x.dtype)
        work[: len(x)] = side.scale[:, None] * x[side.permutation]
        for basis, own, below in reversed(self._bases):
            work[own] = _times(basis.T, work[below])
        return work

    def descend(self, work: Numbers) -> Numbers:
        side = self._side
        for basis, own, below in self._bases:
            work[below] += _times(basis, work[own])
        y = np.empty((len(side.permutation), work.shape[1]), work.dtype)
        y[side.permutation] = side.scale[:, None] * work[: len(y)]
        return y


@dataclass(frozen=True, slots=True)
class _Panel:
    entries: Numbers
    rows: slice
    columns: NDArray[np.intp]  # No two are the same, since blocks do not overlap.
    is_mirrored: bool


class Product:
    """Thread-safe. The matrix's blocks become views of its panels, so they are kept once."""

    def __init__(self, matrix: Matrix, is_complex: bool) -> None:
        self._is_complex = is_complex
        self._rows = _Layout(matrix.rows)
        self._columns = self._rows if matrix.columns is matrix.rows else _Layout(matrix.columns)
        groups: defaultdict[object, list[Block]] = defaultdict(list)
        for block in matrix.blocks:
            key = block.rows, block.is_far, block.entries.dtype, matrix.is_mirrored(block)
            groups[key].append(block)
        self._panels = [self._join(each, matrix.is_mirrored(each[0])) for each in groups.values()]

    def _join(self, blocks: list[Block], is_mirrored: bool) -> _Panel:
        entries = np.hstack([block.entries for block in blocks])
        entries.flags.writeable = False
        columns, first = np.empty(entries.shape[1], np.intp), 0
        for block in blocks:
            place = self._columns.of(block.columns, block.is_far)
            last = first + place.stop - place.start
            columns[first:last] = np.arange(place.start, place.stop)
            block.entries, first = entries[:, first:last], last
        return _Panel(
            entries, self._rows.of(blocks[0].rows, blocks[0].is_far), columns, is_mirrored
        )

    def __call__(self, x: Numbers, transposed: bool) -> Numbers:
        # A symmetric matrix is its own transpose.
        transposed = transposed and self._columns is not self._rows
        source, target = (self._rows, self._columns) if transposed else (self._columns, self._rows)
        u = source.ascend(x.astype(complex) if self._is_complex else x)
        v = np.zeros((target.size, u.shape[1]), u.dtype)
        for panel in self._panels:
            entries = panel.entries.astype(np.result_type(panel.entries, float), copy=False)
            if not transposed:
                v[panel.rows] += _times(entries, u.take(panel.columns, axis=0))
            if transposed or panel.is_mirrored:
                v[panel.columns] += _times(entries.T, u[panel.rows])
        return target.descend(v)
