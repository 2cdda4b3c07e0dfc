"""Products and downloads."""

from collections.abc import Iterator

import numpy as np

from h2bem._errors import CancelledError, DataLossError, FailedPreconditionError
from h2bem._local.decode import Decoder
from h2bem._progress import Bar
from h2bem._rpc.cancellation import current_cancellation
from h2bem._rpc.parts import in_parts
from h2bem._rpc.replica import Replica
from h2bem._wire import SCALAR_TYPES, Numbers, chunks, join_vectors
from h2bem.v1 import blocks_pb2, product_pb2
from h2bem.v1.operator_pb2 import Operator

# Many vectors go in parts, so that the server need not hold them all.
_BYTES_IN_A_PART = 16 << 20


def multiply(
    replica: Replica, start: product_pb2.ApplyOperatorRequest, x: Numbers
) -> tuple[Numbers, float]:
    """Returns y, and the server's time."""
    vectors_in_a_pass = 16
    passes = max(_BYTES_IN_A_PART // (vectors_in_a_pass * len(x) * x.itemsize), 1)
    parts = in_parts(
        x.shape[1],
        passes * vectors_in_a_pass,
        1,
        lambda some: _multiply(replica, start, x[:, some]),
    )
    if len(parts) == 1:
        return parts[0]
    return np.hstack([y for y, _ in parts]), sum(seconds for _, seconds in parts)


def _multiply(
    replica: Replica, start: product_pb2.ApplyOperatorRequest, x: Numbers
) -> tuple[Numbers, float]:
    """Each product is a call, so none idles between two."""

    def requests() -> Iterator[product_pb2.StreamProductsRequest]:
        parts = chunks(x.T)
        first = product_pb2.StreamProductsRequest(start=start)
        first.start.x_shape.length, first.start.x_shape.count = x.shape
        first.start.x_shape.scalar_type = SCALAR_TYPES[x.dtype]
        first.start.x = next(parts)
        yield first
        for part in parts:
            yield product_pb2.StreamProductsRequest(more_x=part)

    answers = replica.read_all(
        "OperatorService/StreamProducts", requests(), product_pb2.StreamProductsResponse
    )
    if not answers:
        raise DataLossError("the server sent no product")
    head = answers[0].start
    parts = [head.y, *(answer.more_y for answer in answers[1:])]
    return join_vectors(parts, head.y_shape), head.product_seconds


class Download:
    """A block stream that goes on where it broke off, if the very same operator is there."""

    def __init__(self, bar: Bar) -> None:
        self._bar = bar
        self._decoder = Decoder()
        self._token = ""

    def resume(self, replica: Replica, operator: Operator) -> Decoder:
        while not self._decoder.has_ended:
            token = self._token
            try:
                self._read(replica, operator.name)
            except FailedPreconditionError:
                # The token is that of an operator that has been assembled again since.
                if not token:
                    raise
                self._decoder, self._token = Decoder(), ""
            except CancelledError:
                # The server drops a call that has been idle, as it is while Python is suspended.
                if self._token == token or current_cancellation().happened.is_set():
                    raise
        return self._decoder

    def _read(self, replica: Replica, name: str) -> None:
        request = blocks_pb2.StreamBlocksRequest(name=name, resume_token=self._token)
        with replica.stream(
            "OperatorService/StreamBlocks", request, blocks_pb2.StreamBlocksResponse
        ) as messages:
            for message in messages:
                self._decoder.add(message)
                self._token = message.resume_token
                self._bar.show(self._decoder.fraction)
        if not self._decoder.has_ended:
            raise DataLossError("the server ended the block stream early")
