from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from google.protobuf.message import Message
from numpy.typing import ArrayLike

from h2bem._errors import UnavailableError
from h2bem._jobs.job import Job
from h2bem._jobs.results import Results
from h2bem._meshes.mesh import Mesh
from h2bem._operators.remote import RemoteOperator
from h2bem._operators.spec import OperatorOptions, operator_spec
from h2bem._problems.adaptive import AdaptiveSweep
from h2bem._problems.capacitance_problem import CapacitanceOptions
from h2bem._problems.posing import MeshLike, Poser, Unit
from h2bem._problems.problem import Problem, ProblemOptions
from h2bem._problems.requests import adaptive_options, list_steps, one_step, whole_request
from h2bem._problems.revision import check_server_knows
from h2bem._problems.solution import Capacitance, Solution
from h2bem._problems.solver_options import naming_keywords
from h2bem._problems.sweep import Sweep
from h2bem._rpc.holder import Holder
from h2bem._rpc.replica import Replica
from h2bem.v1 import job_service_pb2, mesh_service_pb2
from h2bem.v1.operator_service_pb2 import CreateOperatorRequest
from h2bem.v1.problem_service_pb2 import ComputeCapacitanceRequest, SolveRequest, SolveResponse

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _first_job(replica: Replica, method: str, request: Message) -> job_service_pb2.Job:
    response: type[Any] = SolveResponse if method == "Solve" else job_service_pb2.Job
    with naming_keywords(), replica.stream(f"ProblemService/{method}", request, response) as stream:
        for message in stream:
            job: job_service_pb2.Job = message.job if method == "Solve" else message
            return job
    raise UnavailableError("the server named no job")


class Detached:
    """Server.detached: each method starts a job like that of Server's, and returns at once.

    The job runs on without this client, and survives a restart of a server with a state directory.
    A private server ends with its connection, and its jobs too.
    """

    def __init__(self, poser: Poser) -> None:
        self._poser = poser

    def operator(
        self,
        mesh: MeshLike,
        terms: str | Mapping[str, complex],
        *,
        unit: Unit = None,
        **options: Unpack[OperatorOptions],
    ) -> Job[RemoteOperator]:
        request = CreateOperatorRequest(spec=operator_spec(terms, options))
        use = mesh_service_pb2.PlannedUse(operator_spec=request.spec)
        placed = self._poser.place(mesh, unit, use)

        def start(replica: Replica, held: mesh_service_pb2.Mesh) -> Job[RemoteOperator]:
            request.spec.mesh = held.name
            job = replica.call("OperatorService/CreateOperator", request, job_service_pb2.Job)
            return self._job(replica, job, placed)

        return placed._resource.use(start)

    def solve(
        self,
        mesh: MeshLike,
        *,
        wavenumber: complex | None = None,
        frequency: float | str | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> Job[Solution]:
        step = one_step(wavenumber, frequency)
        problem = self._poser.problem(mesh, unit, options)
        return self._start_problem("Solve", problem, whole_request(problem, [step]))

    def sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> Job[Sweep]:
        """The whole sweep is one job, on one replica."""
        steps = list_steps(wavenumbers, frequencies)
        problem = self._poser.problem(mesh, unit, options)
        return self._start_problem("SolveSweep", problem, whole_request(problem, steps))

    def adaptive_sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        interpolation_tolerance: float | None = None,
        max_solves: int | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> Job[AdaptiveSweep]:
        steps = list_steps(wavenumbers, frequencies)
        adaptive = adaptive_options(interpolation_tolerance, max_solves)
        problem = self._poser.problem(mesh, unit, options)
        return self._start_problem("SolveSweep", problem, whole_request(problem, steps, adaptive))

    def capacitance(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[CapacitanceOptions]
    ) -> Job[Capacitance]:
        return self._start("ComputeCapacitance", *self._poser.capacitance(mesh, unit, options))

    def _start_problem(self, method: str, problem: Problem, request: SolveRequest) -> Job[Any]:
        return self._start(method, problem.mesh, request, problem.loads.has_axis)

    def _start(
        self,
        method: str,
        mesh: Mesh,
        request: SolveRequest | ComputeCapacitanceRequest,
        has_load_axis: bool = False,
    ) -> Job[Any]:
        """It is not repeated if the server is lost, since the job may have started."""
        request.detached = True
        replica, request.problem.mesh = mesh._ready()
        sweep = "a detached sweep" if method == "SolveSweep" else None
        check_server_knows(replica, request.problem, request.options, sweep)
        return self._job(replica, _first_job(replica, method, request), mesh, has_load_axis)

    def _job(
        self, replica: Replica, job: job_service_pb2.Job, mesh: Mesh, has_load_axis: bool = False
    ) -> Job[Any]:
        holder = Holder(self._poser.replicas, replica.address, job.name)
        return Job(Results(holder, mesh, has_load_axis), job)
