import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from h2bem._errors import Error, InvalidArgumentError, UnimplementedError, error_of
from h2bem._linear_operator import BlockOperator
from h2bem._local.decode import Decoder
from h2bem._local.encode import encode
from h2bem._local.file import read_messages, write_messages
from h2bem._local.matrix import Block
from h2bem._local.product import Product
from h2bem._operator_info import operator_info
from h2bem._wire import Numbers
from h2bem.v1.blocks_pb2 import StreamBlocksResponse


class LocalOperator(BlockOperator):
    """An H²-matrix that multiplies with NumPy, and needs no server.

    RemoteOperator.download and h2bem.load make one. If it has plane waves, it can only be saved and
    uploaded, and its blocks are those within about a wavelength.

    Attributes:
        rows, columns: Each a Side, with its cluster tree and bases. They are one object if the
            operator is symmetric.
        blocks: Near and far. In a symmetric operator, each stands for its mirror image too.
    """

    def __init__(self, decoder: Decoder) -> None:
        self._matrix = decoder.finish()
        assert decoder.header is not None
        self._header = decoder.header
        self._waves = decoder.waves
        source = self._header.source
        super().__init__(source.row_count, source.column_count, source.complex_valued)
        self._product = Product(self._matrix, source.complex_valued)
        self.info = operator_info(source)
        self.rows = self._matrix.rows
        self.columns = self._matrix.columns
        self.blocks = self._matrix.blocks

    def submatrix(self, block: Block) -> Numbers:
        """The operator's entries at rows.unknowns(block.rows) × columns.unknowns(block.columns)."""
        left = self.rows.scale[block.rows.begin : block.rows.end]
        right = self.columns.scale[block.columns.begin : block.columns.end]
        entries: Numbers = left[:, None] * block.toarray() * right
        return entries

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `h2bem assemble --out` does."""
        write_messages(path, self._messages())

    def _messages(self) -> Iterator[StreamBlocksResponse]:
        return encode(self._header, self._matrix, self._waves)

    def _multiply(self, x: Numbers, adjoint: bool) -> Numbers:
        if self._waves:
            raise UnimplementedError(
                "the operator has plane waves, which only a server multiplies. Upload it, or "
                "assemble it in the form of blocks"
            )
        if not np.isfinite(x).all():
            entry, vector = np.argwhere(~np.isfinite(x))[0]
            raise InvalidArgumentError(
                f"entry {entry} of vector {vector} in x is {x[entry, vector]}: it must be finite"
            )
        if adjoint:
            return self._product(x.conj(), transposed=True).conj()
        return self._product(x, transposed=False)


def load(path: str | os.PathLike[str]) -> LocalOperator:
    """Reads a file of `h2bem assemble --out` or of `save`."""
    decoder = Decoder()
    try:
        with Path(path).expanduser().open("rb") as file:
            for message in read_messages(file):
                decoder.add(message)
        return LocalOperator(decoder)
    except Error as error:
        raise error_of(error.code, f"{path}: {error}") from None
