"""An H²-matrix. With r for the rows and c for the columns, p a permutation and d a scale,

    A[p_r[i], p_c[j]] = d_r[i] · H[i, j] · d_c[j]

H is the sum of blocks t × s of a row cluster and a column cluster. A near block is dense, and a far
one is V_t S W_sᵀ, with the clusters' bases and a small coupling S. See blocks.proto.
"""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from h2bem._wire import Numbers, Reals


@dataclass(frozen=True, eq=False, slots=True)
class Cluster:
    """Unknowns that lie close together: the positions from `begin` up to `end`."""

    index: int
    begin: int
    end: int
    rank: int
    children: tuple["Cluster", ...] = field(repr=False)
    box: Reals | None = field(repr=False)
    """The lowest and the highest coordinates, of the shape (2, 3)."""
    stored_basis: Numbers = field(repr=False)
    """A leaf's basis, of the shape (size, rank), or any other cluster's transfer matrix."""

    @property
    def size(self) -> int:
        return self.end - self.begin

    def basis(self) -> Reals:
        """The whole basis, of the shape (size, rank), with any transfer matrices multiplied out."""
        if not self.children:
            return self.stored_basis.astype(float)
        if self.rank == 0:
            return np.zeros((self.size, 0))
        ends = np.cumsum([child.rank for child in self.children])
        transfers = np.split(self.stored_basis, ends[:-1])
        pairs = zip(self.children, transfers, strict=True)
        return np.vstack([child.basis() @ transfer for child, transfer in pairs])


@dataclass(frozen=True, eq=False)
class Side:
    """The rows or the columns."""

    permutation: NDArray[np.int32] = field(repr=False)
    """The unknown at each position."""
    scale: Reals = field(repr=False)
    """The factor at each position."""
    clusters: tuple[Cluster, ...] = field(repr=False)
    """The root is first, and a parent comes before its children."""

    @property
    def root(self) -> Cluster:
        return self.clusters[0]

    def unknowns(self, cluster: Cluster) -> NDArray[np.int32]:
        """A cluster's unknowns, in the numbering of the mesh."""
        return self.permutation[cluster.begin : cluster.end]


@dataclass(eq=False, slots=True)
class Block:
    """A near block with its entries, or a far one with its coupling."""

    rows: Cluster
    columns: Cluster
    is_far: bool
    entries: Numbers = field(repr=False)
    grid: tuple[float, float] = field(repr=False)
    """The step and the offset of 16-bit integers that give the entries exactly, or zeros."""

    @property
    def rank(self) -> int:
        """The highest rank that the shape of its entries allows."""
        return int(min(self.entries.shape))

    def toarray(self) -> Numbers:
        """Its part of H, without the sides' scales."""
        if not self.is_far:
            return self.entries.astype(np.result_type(self.entries, float))
        dense: Numbers = self.rows.basis() @ self.entries @ self.columns.basis().T
        return dense


@dataclass(frozen=True, eq=False)
class Matrix:
    """An H²-matrix. A symmetric one has one side twice, and a block t × s also stands for s × t."""

    rows: Side
    columns: Side
    blocks: tuple[Block, ...]

    def is_mirrored(self, block: Block) -> bool:
        return self.rows is self.columns and block.rows is not block.columns
