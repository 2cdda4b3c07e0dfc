"""The calls of ProblemService that solve, and that evaluate a solution."""

import contextlib
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias, TypeVar

import numpy as np
from google.protobuf.empty_pb2 import Empty
from numpy.typing import NDArray

from h2bem._errors import Error, InvalidArgumentError, UnavailableError
from h2bem._meshes.mesh import Mesh
from h2bem._problems.revision import check_server_knows
from h2bem._problems.rounds import Round, RoundReporter
from h2bem._problems.solver_options import naming_keywords
from h2bem._progress import Bar
from h2bem._rpc.jobs import follow
from h2bem._rpc.parts import in_parts
from h2bem._rpc.replica import Deletion, Replica
from h2bem._rpc.resource import Resource
from h2bem._wire import Numbers, Reals, join, join_vectors
from h2bem.v1 import mesh_service_pb2
from h2bem.v1 import problem_service_pb2 as pb
from h2bem.v1.common_pb2 import MemoryEstimate
from h2bem.v1.job_service_pb2 import Job
from h2bem.v1.solution_pb2 import Solution

Result = TypeVar("Result")
_Request: TypeAlias = "pb.SolveRequest | pb.ComputeCapacitanceRequest"

# The most points times loads in one request, as in the C++ client.
_MOST_SAMPLES = 2_000_000
_FEWEST_POINTS = 4096


def deletion(name: str) -> Deletion:
    return "ProblemService/DeleteSolution", pb.DeleteSolutionRequest(name=name)


def discard_in_order(replica: Replica, names: Iterable[str]) -> None:
    """Deletes the solutions that an abandoned sweep may have made, until one is not there."""
    with contextlib.suppress(Error):
        for name in names:
            replica.call(*deletion(name), Empty, timeout=2)


class Lease:
    """A solution on a replica. It is deleted there when this object or the connection ends."""

    def __init__(self, replica: Replica | None, solution: Solution) -> None:
        """Without a replica it is left there, as that of a detached job is."""
        self.solution = solution
        if replica is not None:
            replica.discard_with(self, deletion(solution.name))


def _solver(
    mesh: Mesh,
    title: str,
    method: str,
    request: _Request,
    on_round: Callable[[Round], object] | None,
    home: Replica | None = None,
) -> Resource[Lease]:
    placed = mesh._resource
    is_solve = isinstance(request, pb.SolveRequest)
    response: type[Any] = pb.SolveResponse if is_solve else Job
    rounds = RoundReporter(on_round)

    def run(replica: Replica, held: mesh_service_pb2.Mesh) -> Lease:
        check_server_knows(replica, request.problem, request.options)
        request.problem.mesh = held.name
        targets = set()

        def noted(messages: Iterable[Any], bar: Bar) -> Iterator[Job]:
            for message in messages:
                job = message.job if is_solve else message
                targets.add(job.target)
                rounds.report(job, bar)
                yield job

        try:
            with (
                naming_keywords(),
                placed.replicas.bar(title) as bar,
                replica.stream(method, request, response) as messages,
            ):
                return Lease(replica, follow(noted(messages, bar), bar).solution)
        except BaseException as error:
            # An interruption may have cut off no more than the news of its success.
            if not isinstance(error, UnavailableError):
                for target in targets:
                    replica.discard(deletion(target))
            raise

    return Resource(placed.replicas, placed.key, lambda replica: placed.use_on(replica, run), home)


def solve(
    mesh: Mesh,
    request: pb.SolveRequest,
    on_round: Callable[[Round], object] | None,
    home: Replica | None,
) -> Resource[Lease]:
    """Solves the request at its one wavenumber."""
    return _solver(mesh, "solving", "ProblemService/Solve", request, on_round, home)


def adopt(
    mesh: Mesh, request: Callable[[], pb.SolveRequest], replica: Replica, solution: Solution
) -> Resource[Lease]:
    """A solution that the replica has already. request() is what makes it again."""
    placed = mesh._resource

    def solve_again(other: Replica) -> Lease:
        return solve(mesh, request(), None, other).use_on(other, lambda _, lease: lease)

    resource = Resource(placed.replicas, placed.key, solve_again, replica)
    resource.add_copy(replica, Lease(replica, solution))
    return resource


def estimate_memory(mesh: Mesh, request: _Request) -> MemoryEstimate:
    is_solve = isinstance(request, pb.SolveRequest)
    method = f"ProblemService/Estimate{'Solve' if is_solve else 'Capacitance'}"
    is_adaptive = isinstance(request, pb.SolveRequest) and request.HasField("adaptive")
    sweep = "an adaptive sweep" if is_adaptive else None

    def ask(replica: Replica, held: mesh_service_pb2.Mesh) -> MemoryEstimate:
        check_server_knows(replica, request.problem, request.options, sweep)
        request.problem.mesh = held.name
        return replica.call(method, request, MemoryEstimate)

    with naming_keywords():
        return mesh._resource.use(ask)


def compute_capacitance(
    mesh: Mesh, request: pb.ComputeCapacitanceRequest, on_round: Callable[[Round], object] | None
) -> Resource[Lease]:
    return _solver(mesh, "capacitance", "ProblemService/ComputeCapacitance", request, on_round)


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
