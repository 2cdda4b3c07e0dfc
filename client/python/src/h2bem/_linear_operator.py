from abc import ABC, abstractmethod
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from scipy.sparse import issparse
from scipy.sparse.linalg import LinearOperator

from h2bem._errors import InvalidArgumentError
from h2bem._wire import Numbers, as_numbers

if TYPE_CHECKING:
    _LinearOperator = LinearOperator[Any]
else:
    _LinearOperator = LinearOperator


class BlockOperator(_LinearOperator, ABC):
    """A LinearOperator that multiplies many vectors at once, by itself or by its adjoint."""

    def __init__(self, rows: int, columns: int, is_complex: bool) -> None:
        dtype = np.dtype(complex if is_complex else float)
        super().__init__(dtype, (rows, columns))  # type: ignore[call-arg]

    @abstractmethod
    def _multiply(self, x: Numbers, adjoint: bool) -> Numbers:
        """x has at least one column, and is in double precision."""

    def _checked(self, x: Numbers, adjoint: bool) -> Numbers:
        """Multiplies an array of the shape (..., n, k), and returns one of (..., m, k)."""
        block = as_numbers(cast(Any, x).toarray() if issparse(x) else x, "x")
        if block.ndim < 2:
            raise InvalidArgumentError(f"x has the shape {block.shape}: it must be (n,) or (n, k)")
        *batch, length, count = block.shape
        rows = self.shape[adjoint]
        if block.size == 0:
            return np.empty((*batch, rows, count), np.result_type(self.dtype, block))
        columns = np.moveaxis(block, -2, 0).reshape(length, -1)
        return np.moveaxis(self._multiply(columns, adjoint).reshape(rows, *batch, count), 0, -2)

    def _vectors(self, x: Numbers, adjoint: bool) -> Numbers:
        """Maps the shape (..., n) to (..., m). SciPy before 1.18 also passes a column."""
        if x.shape == (self.shape[not adjoint], 1):
            return self._checked(x, adjoint)
        vectors = as_numbers(x, "x")
        return self._checked(vectors[..., np.newaxis], adjoint)[..., 0]

    def dot(self, x: Any) -> Any:  # noqa: ANN401
        # SciPy would drop a mask.
        return super().dot(as_numbers(x, "x") if np.ma.isMaskedArray(x) else x)

    def _matmat(self, x: Numbers) -> Numbers:
        return self._checked(x, adjoint=False)

    def _rmatmat(self, x: Numbers) -> Numbers:
        return self._checked(x, adjoint=True)

    def _matvec(self, x: Numbers) -> Numbers:
        return self._vectors(x, adjoint=False)

    def _rmatvec(self, x: Numbers) -> Numbers:
        return self._vectors(x, adjoint=True)

    def toarray(self) -> Numbers:
        """The dense matrix, at the cost of a product for each column."""
        at_once = 64
        dense = np.empty(self.shape, self.dtype)
        for first in range(0, self.shape[1], at_once):
            part = dense[:, first : first + at_once]
            part[:] = self._matmat(np.eye(self.shape[1], part.shape[1], -first))
        return dense
