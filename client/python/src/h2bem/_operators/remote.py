import contextlib
import os
from dataclasses import dataclass

import numpy as np
from google.protobuf.empty_pb2 import Empty

from h2bem._errors import NotFoundError, ResultWarning, warn
from h2bem._linear_operator import BlockOperator
from h2bem._local.operator import LocalOperator
from h2bem._meshes.mesh import Mesh
from h2bem._operator_info import operator_info
from h2bem._operators.calls import Download, multiply
from h2bem._rpc.replica import Replica
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers
from h2bem.v1 import operator_service_pb2 as pb
from h2bem.v1 import product_pb2
from h2bem.v1.operator_pb2 import Operator


@dataclass(frozen=True)
class ErrorEstimate:
    """An operator's error, as docs/accuracy.md measures it."""

    error: float
    """The root mean square over a sample of rows. It should be within the tolerance."""
    worst_row_error: float
    """The largest error in one row. It should be within ten times the tolerance."""
    rows: int


class _ServedMap(BlockOperator):
    """Multiplies on the server."""

    _IS_PRECONDITIONER = False

    def __init__(
        self, resource: Resource[Operator], shape: tuple[int, int], is_complex: bool
    ) -> None:
        super().__init__(*shape, is_complex)
        self._resource = resource
        self.product_seconds = 0.0
        """What the latest product took in the server, without its transfer."""

    def _multiply(self, x: Numbers, adjoint: bool) -> Numbers:
        def work(replica: Replica, operator: Operator) -> tuple[Numbers, float]:
            start = product_pb2.ApplyOperatorRequest(
                name=operator.name,
                transposition=product_pb2.TRANSPOSITION_ADJOINT if adjoint else None,
                preconditioner=self._IS_PRECONDITIONER,
            )
            return multiply(replica, start, x)

        y, self.product_seconds = self._resource.use(work)
        return y


class Preconditioner(_ServedMap):
    """An approximate inverse of an operator, on its server."""

    _IS_PRECONDITIONER = True


class RemoteOperator(_ServedMap):
    """A Galerkin matrix on a server, as a SciPy LinearOperator. Threads may share it.

    If the server loses it, or another replica takes over, its next use makes it again.
    """

    def __init__(self, resource: Resource[Operator], mesh: Mesh | None) -> None:
        message = resource.describe()
        super().__init__(
            resource, (message.row_count, message.column_count), message.complex_valued
        )
        self._mesh = mesh
        self.info = operator_info(message)
        for warning in self.info.warnings:
            warn(warning, ResultWarning)

    @property
    def mesh(self) -> Mesh:
        if self._mesh is None:
            raise AttributeError("the operator has no mesh: give Server.upload one")
        return self._mesh

    def preconditioner(self) -> Preconditioner:
        """An approximate inverse, for the M of SciPy's solvers.

        The single layer, the hypersingular operator and sums with a mass matrix have one, if their
        rows and columns have the same space. It is positive definite if their weights are positive.
        """
        is_complex = any(complex(weight).imag for weight in self.info.terms.values())
        inverse = Preconditioner(self._resource, (self.shape[1], self.shape[0]), is_complex)
        # The server builds it for its first product, or says why it cannot.
        inverse.matvec(np.zeros(self.shape[0]))
        return inverse

    def download(self) -> LocalOperator:
        """A copy that multiplies with NumPy, and shows its trees, bases and blocks."""
        with self._resource.replicas.bar("downloading") as bar:
            return LocalOperator(self._resource.use(Download(bar).resume))

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the file that `h2bem assemble --out` does."""
        self.download().save(path)

    def check(self) -> ErrorEstimate:
        """Estimates its real error, from a few rows that are computed anew."""

        def work(replica: Replica, operator: Operator) -> pb.CheckOperatorResponse:
            request = pb.CheckOperatorRequest(name=operator.name)
            return replica.call("OperatorService/CheckOperator", request, pb.CheckOperatorResponse)

        response = self._resource.use(work)
        return ErrorEstimate(response.error, response.worst_row_error, response.row_count)

    def pin(self, pinned: bool = True) -> None:
        """Keeps it from being evicted when the server's memory is short, or lets it be."""

        def work(replica: Replica, operator: Operator) -> Operator:
            request = pb.PinOperatorRequest(name=operator.name, pinned=pinned)
            return replica.call("OperatorService/PinOperator", request, Operator)

        self._resource.use(work)
        self._resource.prepare = work if pinned else None

    def delete(self) -> None:
        """Frees its memory on the server, where other clients may be sharing it."""

        def work(replica: Replica, operator: Operator) -> None:
            request = pb.DeleteOperatorRequest(name=operator.name)
            with contextlib.suppress(NotFoundError):
                replica.call("OperatorService/DeleteOperator", request, Empty)

        self._resource.release(work)
        self._resource.prepare = None
