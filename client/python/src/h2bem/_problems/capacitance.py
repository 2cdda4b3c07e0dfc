"""Computes a capacitance, and fetches its matrices."""

from collections.abc import Callable

from h2bem._meshes.mesh import Mesh
from h2bem._problems import calls
from h2bem._problems.downloads import download_matrices
from h2bem._problems.fetch import announce, download_solution
from h2bem._problems.rounds import Round
from h2bem._problems.solution import Capacitance
from h2bem._rpc.replica import Replica
from h2bem._rpc.resource import Resource
from h2bem.v1.problem_service_pb2 import ComputeCapacitanceRequest


def compute(
    mesh: Mesh, request: ComputeCapacitanceRequest, on_round: Callable[[Round], object] | None
) -> Capacitance:
    return download_capacitance(mesh, calls.compute_capacitance(mesh, request, on_round))


def download_capacitance(mesh: Mesh, resource: Resource[calls.Lease]) -> Capacitance:
    # All comes from one copy, since another server's memory may lead to another mesh.
    def download(replica: Replica, lease: calls.Lease) -> Capacitance:
        matrix = lease.solution.capacitance
        solution = download_solution(replica, lease.solution, mesh, resource, has_load_axis=True)
        return Capacitance(
            conductors=tuple(matrix.conductors),
            solution=solution,
            columns=tuple(matrix.conductors[row] for row in matrix.columns),
            frequency=matrix.frequency,
            estimated_error=solution.estimated_error,
            **download_matrices(replica, lease.solution)._asdict(),
        )

    result = resource.use(download)
    announce(result.solution)
    return result
