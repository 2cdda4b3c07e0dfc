"""The calls of ProblemService."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Mesh
from h2bem._rpc.jobs import follow
from h2bem._rpc.replica import Replica
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers, Reals, join, join_vectors
from h2bem.v1 import problem_service_pb2 as pb
from h2bem.v1.job_service_pb2 import Job
from h2bem.v1.solution_pb2 import Solution

# A request holds 2.5 million, unless the server says otherwise.
_POINTS_AT_ONCE = 1 << 20


class Lease:
    """A solution on a replica. It is deleted there when this object or the connection ends."""

    def __init__(self, replica: Replica, solution: Solution) -> None:
        self.solution = solution
        deletion = "ProblemService/DeleteSolution", pb.DeleteSolutionRequest(name=solution.name)
        replica.discard_with(self, deletion)


def _solver(
    mesh: Mesh, run: Callable[[Replica, str], Job], home: Replica | None
) -> Resource[Lease]:
    placed = mesh._resource

    def create(replica: Replica) -> Lease:
        job = placed.use_on(replica, lambda _, held: run(replica, held.name))
        return Lease(replica, job.solution)

    return Resource(placed.replicas, placed.key, create, home)


def solve(mesh: Mesh, request: pb.SolveRequest, home: Replica | None = None) -> Resource[Lease]:
    """For one wavenumber."""

    def run(replica: Replica, name: str) -> Job:
        request.problem.mesh = name
        with (
            mesh._resource.replicas.bar("solving") as bar,
            replica.stream("ProblemService/Solve", request, pb.SolveResponse) as messages,
        ):
            return follow((message.job for message in messages), bar)

    return _solver(mesh, run, home)


def compute_capacitance(mesh: Mesh, request: pb.ComputeCapacitanceRequest) -> Resource[Lease]:
    def run(replica: Replica, name: str) -> Job:
        request.problem.mesh = name
        with (
            mesh._resource.replicas.bar("capacitance") as bar,
            replica.stream("ProblemService/ComputeCapacitance", request, Job) as jobs,
        ):
            return follow(jobs, bar)

    return _solver(mesh, run, None)


def download(replica: Replica, lease: Lease) -> tuple[Solution, dict[str, Numbers]]:
    """Each array has the shape (places, loads)."""
    arrays = {}
    for array in lease.solution.arrays:
        request = pb.DownloadSolutionRequest(name=lease.solution.name, array=array.name)
        with replica.stream(
            "ProblemService/DownloadSolution", request, pb.DownloadSolutionResponse
        ) as messages:
            arrays[array.name] = join_vectors([each.values for each in messages], array.shape)
    return lease.solution, arrays


def _batches(points: Reals) -> list[Reals]:
    if len(points) == 0:
        raise InvalidArgumentError("there are no points or directions to evaluate at")
    return np.split(points, range(_POINTS_AT_ONCE, len(points), _POINTS_AT_ONCE))


def evaluate_field(
    replica: Replica, lease: Lease, points: Reals, scattered: bool, gradient: bool
) -> tuple[NDArray[np.uint8], Numbers, Numbers | None]:
    """Locations (points), values (points, loads) and gradients (points, loads, 3)."""
    locations, values, gradients = [], [], []
    for batch in _batches(points):
        request = pb.EvaluateFieldRequest(
            name=lease.solution.name, points=batch.tobytes(), scattered=scattered, gradient=gradient
        )
        with replica.stream(
            "ProblemService/EvaluateField", request, pb.EvaluateFieldResponse
        ) as messages:
            parts = list(messages)
        locations.append(join([part.locations for part in parts], "u1", len(batch)))
        values.append(join_vectors([part.values for part in parts], parts[0].shape))
        if gradient:
            gradients.append(join_vectors([part.gradients for part in parts], parts[0].shape, 3))
    all_gradients = np.concatenate(gradients) if gradient else None
    return np.concatenate(locations), np.concatenate(values), all_gradients


def evaluate_far_field(replica: Replica, lease: Lease, directions: Reals, total: bool) -> Numbers:
    """(directions, loads)."""
    values = []
    for batch in _batches(directions):
        request = pb.EvaluateFarFieldRequest(
            name=lease.solution.name, directions=batch.tobytes(), total=total
        )
        with replica.stream(
            "ProblemService/EvaluateFarField", request, pb.EvaluateFarFieldResponse
        ) as messages:
            parts = list(messages)
        values.append(join_vectors([part.values for part in parts], parts[0].shape))
    return np.concatenate(values)
