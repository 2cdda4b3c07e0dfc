"""Fetches what a detached job has made. That stays on its server until somebody deletes it."""

import contextlib

from google.protobuf.empty_pb2 import Empty

from h2bem._errors import NotFoundError
from h2bem._meshes.held_source import HeldSource
from h2bem._meshes.mesh import Mesh
from h2bem._operators.remote import RemoteOperator
from h2bem._problems import calls
from h2bem._problems.capacitance import download_capacitance
from h2bem._problems.fetch import announce, download_solution
from h2bem._problems.solution import Capacitance, Solution
from h2bem._rpc.holder import Holder
from h2bem._rpc.replica import Replica
from h2bem._rpc.resource import Resource
from h2bem.v1 import solution_pb2
from h2bem.v1.job_service_pb2 import Job
from h2bem.v1.mesh_service_pb2 import MeshSource
from h2bem.v1.operator_pb2 import Operator
from h2bem.v1.operator_service_pb2 import GetOperatorRequest


class Results:
    def __init__(
        self, holder: Holder, mesh: Mesh | None = None, has_load_axis: bool = False
    ) -> None:
        """Only the client that has started the job knows the last two."""
        self.holder = holder
        self._mesh = mesh
        self._has_load_axis = has_load_axis

    def of(self, job: Job) -> RemoteOperator | Solution | Capacitance:
        """The result of a job that has succeeded, and is no sweep."""
        if job.HasField("assembled_operator"):
            request = GetOperatorRequest(name=job.target)
            resource = self.holder.resource(
                lambda replica: replica.call("OperatorService/GetOperator", request, Operator)
            )
            return RemoteOperator(resource, self._mesh_named(job.assembled_operator.spec.mesh))
        if job.solution.HasField("capacitance"):
            return download_capacitance(
                self._mesh_named(job.solution.mesh), self._kept(job.solution)
            )
        return announce(self.holder.run(lambda replica: self.solution(replica, job.solution)))

    def solution(self, replica: Replica, message: solution_pb2.Solution) -> Solution:
        mesh = self._mesh_named(message.mesh)
        has_axis = self._has_load_axis or message.load_count > 1
        return download_solution(replica, message, mesh, self._kept(message), has_axis)

    def delete_solution(self, name: str) -> None:
        method, request = calls.deletion(name)
        with contextlib.suppress(NotFoundError):
            self.holder.run(lambda replica: replica.call(method, request, Empty))

    def _kept(self, message: solution_pb2.Solution) -> Resource[calls.Lease]:
        return self.holder.resource(lambda _: calls.Lease(None, message))

    def _mesh_named(self, name: str) -> Mesh:
        if self._mesh is None:
            source = HeldSource(MeshSource(), 0, name=name, address=self.holder.address)
            self._mesh = Mesh(self.holder.replicas, source, lambda _mesh, _finding: True)
        return self._mesh
