"""Reads a sweep that runs as one job, as an adaptive or a detached one does."""

from collections.abc import Callable, Iterable

from h2bem._errors import Error, ResultWarning, UnavailableError, warn
from h2bem._problems import calls
from h2bem._problems.adaptive import AdaptiveSweep
from h2bem._problems.fetch import announce
from h2bem._problems.problem import Problem
from h2bem._problems.requests import Step
from h2bem._problems.revision import check_server_knows
from h2bem._problems.solution import Solution
from h2bem._problems.solver_options import naming_keywords
from h2bem._problems.steps import adopt
from h2bem._problems.sweep import Sweep
from h2bem._progress import Bar, describe
from h2bem._rpc.jobs import error_of_job
from h2bem._rpc.replica import Replica
from h2bem._wire import from_complex
from h2bem.v1 import solution_pb2
from h2bem.v1.job_service_pb2 import CancelJobRequest, Job
from h2bem.v1.problem_service_pb2 import GetSolutionRequest, SolveRequest


class SweepReader:
    """Fetches each solution once, however many calls that takes."""

    def __init__(
        self,
        fetch: Callable[[Replica, solution_pb2.Solution], Solution],
        on_step: Callable[[Solution], object] | None,
    ) -> None:
        self._fetch = fetch
        self._on_step = on_step
        self.solutions: list[Solution] = []
        self.job = Job()
        self._told: set[str] = set()

    def read(self, replica: Replica, jobs: Iterable[Job], bar: Bar) -> Sweep:
        for job in jobs:
            self.job = job
            for name in job.sweep.solutions[len(self.solutions) :]:
                self._take(replica, name)
            if error := error_of_job(job):
                raise error
            if job.state == Job.STATE_SUCCEEDED:
                return self._result()
            done = len(self.solutions)
            bar.show(done / job.sweep.step_count, f"{done} steps done, {describe(job)}")
        raise UnavailableError("the server left a job before its end")

    def finished(self) -> Sweep:
        return Sweep(self.solutions, bool(self.job.sweep.frequencies))

    def _take(self, replica: Replica, name: str) -> None:
        request = GetSolutionRequest(name=name)
        message = replica.call("ProblemService/GetSolution", request, solution_pb2.Solution)
        self.solutions.append(self._fetch(replica, message))
        step = _step_of(message, bool(self.job.sweep.frequencies))
        # An adaptive sweep seeks out resonances, and would say the same of each.
        announce(
            self.solutions[-1], f"At {step}: ", self._told if self.job.sweep.adaptive else None
        )
        if self._on_step is not None:
            self._on_step(self.solutions[-1])

    def _result(self) -> Sweep:
        if not self.job.sweep.adaptive:
            return self.finished()
        sweep = AdaptiveSweep(self.solutions, self.job.sweep)
        for warning in sweep.warnings:
            warn(warning, ResultWarning)
        return sweep


def _step_of(solution: solution_pb2.Solution, is_frequency: bool) -> Step:
    if is_frequency:
        return Step(solution.frequency, is_frequency)
    return Step(from_complex(solution.wavenumber), is_frequency)


def _discard_unread(replica: Replica, reader: SweepReader) -> None:
    request = CancelJobRequest(name=reader.job.name)
    try:
        job = replica.call("JobService/CancelJob", request, Job, timeout=2)
    except Error:
        return  # They expire on the server.
    for name in job.sweep.solutions[len(reader.solutions) :]:
        replica.discard(calls.deletion(name))


def solve_adaptively(
    problem: Problem, request: SolveRequest, on_step: Callable[[Solution], object] | None
) -> AdaptiveSweep:
    """Each step depends on all before it, so one replica takes them all."""
    placed = problem.mesh._resource

    def fetch(replica: Replica, message: solution_pb2.Solution) -> Solution:
        return adopt(problem, _step_of(message, bool(request.frequencies)), replica, message)

    replica, request.problem.mesh = problem.mesh._ready()
    check_server_knows(replica, request.problem, request.options, "an adaptive sweep")
    reader = SweepReader(fetch, on_step)
    try:
        with (
            naming_keywords(),
            placed.replicas.bar("adaptive sweep") as bar,
            replica.stream("ProblemService/SolveSweep", request, Job) as jobs,
        ):
            sweep = reader.read(replica, jobs, bar)
    except BaseException as error:
        if reader.job.name and not isinstance(error, UnavailableError):
            _discard_unread(replica, reader)
        if isinstance(error, Error):
            error.finished = reader.finished()
        raise
    assert isinstance(sweep, AdaptiveSweep)
    return sweep
