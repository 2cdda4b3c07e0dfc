"""The calls of ProblemService."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from h2bem._errors import DataLossError, InvalidArgumentError, UnavailableError
from h2bem._meshes.mesh import Mesh
from h2bem._problems.revision import check_server_knows
from h2bem._rpc.jobs import follow
from h2bem._rpc.parts import in_parts
from h2bem._rpc.replica import Deletion, Replica
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers, Reals, join, join_vectors
from h2bem.v1 import mesh_service_pb2
from h2bem.v1 import problem_service_pb2 as pb
from h2bem.v1.job_service_pb2 import Job
from h2bem.v1.solution_pb2 import Solution

Result = TypeVar("Result")
_Request: TypeAlias = "pb.SolveRequest | pb.ComputeCapacitanceRequest"

# The most points times loads in one request, as in the C++ client.
_MOST_SAMPLES = 2_000_000
_FEWEST_POINTS = 4096


def _deletion(name: str) -> Deletion:
    return "ProblemService/DeleteSolution", pb.DeleteSolutionRequest(name=name)


class Lease:
    """A solution on a replica. It is deleted there when this object or the connection ends."""

    def __init__(self, replica: Replica, solution: Solution) -> None:
        self.solution = solution
        replica.discard_with(self, _deletion(solution.name))


def _solver(
    mesh: Mesh, title: str, method: str, request: _Request, home: Replica | None = None
) -> Resource[Lease]:
    placed = mesh._resource
    is_solve = isinstance(request, pb.SolveRequest)
    response: type[Any] = pb.SolveResponse if is_solve else Job

    def run(replica: Replica, held: mesh_service_pb2.Mesh) -> Lease:
        check_server_knows(replica, request.problem)
        request.problem.mesh = held.name
        targets = set()

        def noted(messages: Iterable[Any]) -> Iterator[Job]:
            for message in messages:
                job = message.job if is_solve else message
                targets.add(job.target)
                yield job

        try:
            with (
                placed.replicas.bar(title) as bar,
                replica.stream(method, request, response) as messages,
            ):
                return Lease(replica, follow(noted(messages), bar).solution)
        except BaseException as error:
            # An interruption may have cut off no more than the news of its success.
            if not isinstance(error, UnavailableError):
                for target in targets:
                    replica.discard(_deletion(target))
            raise

    return Resource(placed.replicas, placed.key, lambda replica: placed.use_on(replica, run), home)


def solve(mesh: Mesh, request: pb.SolveRequest, home: Replica | None = None) -> Resource[Lease]:
    """Solves the request at its one wavenumber."""
    return _solver(mesh, "solving", "ProblemService/Solve", request, home)


def compute_capacitance(mesh: Mesh, request: pb.ComputeCapacitanceRequest) -> Resource[Lease]:
    return _solver(mesh, "capacitance", "ProblemService/ComputeCapacitance", request)


def download(replica: Replica, lease: Lease) -> tuple[Solution, dict[str, Numbers]]:
    """Each array has the shape (places, loads)."""
    arrays = {}
    for array in lease.solution.arrays:
        request = pb.DownloadSolutionRequest(name=lease.solution.name, array=array.name)
        parts = replica.read_all(
            "ProblemService/DownloadSolution", request, pb.DownloadSolutionResponse
        )
        arrays[array.name] = join_vectors([part.values for part in parts], array.shape)
    return lease.solution, arrays


def download_capacitance(replica: Replica, lease: Lease) -> tuple[Reals, Reals | None]:
    """The farads, and the siemens if there are any, of the shape (conductors, columns)."""
    matrix = lease.solution.capacitance
    shape = len(matrix.conductors), len(matrix.columns or matrix.conductors)
    parts: list[Any] = [matrix]
    if matrix.needs_download:
        request = pb.DownloadCapacitanceRequest(name=lease.solution.name)
        parts = replica.read_all(
            "ProblemService/DownloadCapacitance", request, pb.DownloadCapacitanceResponse
        )

    def entries(field: str) -> Reals:
        values = np.fromiter(chain.from_iterable(getattr(part, field) for part in parts), float)
        if values.size != shape[0] * shape[1]:
            raise DataLossError(f"the server sent {values.size} {field} for the shape {shape}")
        return values.reshape(shape)

    return entries("farads"), entries("siemens") if matrix.has_conductances else None


def _in_batches(lease: Lease, points: Reals, evaluate: Callable[[bytes], Result]) -> list[Result]:
    if len(points) == 0:
        raise InvalidArgumentError("there are no points or directions to evaluate at")
    most = max(_MOST_SAMPLES // lease.solution.load_count, _FEWEST_POINTS)
    return in_parts(
        len(points), most, _FEWEST_POINTS, lambda some: evaluate(points[some].tobytes())
    )


def evaluate_field(
    replica: Replica, lease: Lease, points: Reals, scattered: bool, gradient: bool
) -> tuple[NDArray[np.uint8], Numbers, Numbers | None]:
    """The locations (points), values (points, loads) and gradients (points, loads, 3)."""

    def evaluate(batch: bytes) -> list[NDArray[Any]]:
        request = pb.EvaluateFieldRequest(
            name=lease.solution.name, points=batch, scattered=scattered, gradient=gradient
        )
        parts = replica.read_all("ProblemService/EvaluateField", request, pb.EvaluateFieldResponse)
        shape = parts[0].shape
        arrays = [
            join([part.locations for part in parts], "u1", shape.length),
            join_vectors([part.values for part in parts], shape),
        ]
        if gradient:
            arrays.append(join_vectors([part.gradients for part in parts], shape, 3))
        return arrays

    joined = [
        np.concatenate(each) for each in zip(*_in_batches(lease, points, evaluate), strict=True)
    ]
    return joined[0], joined[1], joined[2] if gradient else None


def evaluate_far_field(replica: Replica, lease: Lease, directions: Reals, total: bool) -> Numbers:
    """The far-field pattern, of the shape (directions, loads)."""

    def evaluate(batch: bytes) -> Numbers:
        request = pb.EvaluateFarFieldRequest(
            name=lease.solution.name, directions=batch, total=total
        )
        parts = replica.read_all(
            "ProblemService/EvaluateFarField", request, pb.EvaluateFarFieldResponse
        )
        return join_vectors([part.values for part in parts], parts[0].shape)

    return np.concatenate(_in_batches(lease, directions, evaluate))
