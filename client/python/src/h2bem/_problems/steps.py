"""Solves a problem at one wavenumber, or at many on all replicas."""

import contextlib
import queue
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

from h2bem._errors import Error, NotFoundError, ResourceExhaustedError, UnavailableError
from h2bem._problems import calls
from h2bem._problems.fetch import announce, download_solution
from h2bem._problems.problem import Problem
from h2bem._problems.requests import Step, request_for_sizes, step_request, whole_request
from h2bem._problems.revision import check_server_knows
from h2bem._problems.rounds import Round, round_of
from h2bem._problems.solution import Solution
from h2bem._problems.solver_options import naming_keywords
from h2bem._problems.sweep import Sweep
from h2bem._progress import Bar
from h2bem._rpc.cancellation import Cancellation
from h2bem._rpc.jobs import error_of_job
from h2bem._rpc.replica import Replica
from h2bem.v1 import solution_pb2
from h2bem.v1.problem_service_pb2 import SolveRequest, SolveResponse


def estimated_steps(steps: Sequence[Step]) -> set[int]:
    """The places of the lowest, the middle and the highest step, as a server chooses them."""
    ranked = sorted(range(len(steps)), key=lambda place: abs(steps[place].value))
    return {ranked[0], ranked[len(ranked) // 2], ranked[-1]}


def _solve(
    problem: Problem,
    request: SolveRequest,
    on_round: Callable[[Round], object] | None,
    home: Replica | None = None,
) -> Solution:
    resource = calls.solve(problem.mesh, request, on_round, home)
    return resource.use(
        lambda replica, lease: download_solution(
            replica, lease.solution, problem.mesh, resource, problem.loads.has_axis
        )
    )


def solve_one(problem: Problem, step: Step, on_round: Callable[[Round], object] | None) -> Solution:
    return announce(_solve(problem, step_request(problem, step), on_round))


def adopt(
    problem: Problem, step: Step, replica: Replica, message: solution_pb2.Solution
) -> Solution:
    """Downloads a step of a larger request. If the server loses it, it is solved again alone."""

    def request() -> SolveRequest:
        alone = step_request(problem, step)
        alone.part_of_sweep = True
        if message.summary.accuracy:
            alone.options.accuracy = message.summary.accuracy
        else:
            alone.options.no_estimate = True
            if not alone.options.HasField("tolerance"):
                alone.options.tolerance = message.summary.tolerance
        return alone

    resource = calls.adopt(problem.mesh, request, replica, message)
    return download_solution(replica, message, problem.mesh, resource, problem.loads.has_axis)


def _size(count: int) -> str:
    return f"{count / 1e9:.3g} GB" if count < 999.5e9 else f"{count / 1e12:,.2f} TB"


def _screen(problem: Problem, steps: Sequence[Step]) -> None:
    """Has the server check all steps now, so that the last is not refused hours after the first."""
    request = request_for_sizes(problem, steps)
    # A step runs even if its estimate does not fit, so planning that would only take time.
    request.options.no_estimate = not request.options.HasField("accuracy")
    memory = calls.estimate_memory(problem.mesh, request)
    if memory.peak_bytes > memory.capacity_bytes:
        raise ResourceExhaustedError(
            f"the sweep's largest step needs {_size(memory.peak_bytes)}, and the server can "
            f"give it {_size(memory.capacity_bytes)}: use a higher tolerance, a coarser mesh "
            "or a server with more memory"
        )


def _together(problem: Problem, steps: Sequence[Step], bar: Bar) -> Generator[Solution, None, int]:
    """The steps of one request share work. Returns how many came before a loss of the server."""
    request = whole_request(problem, steps)
    request.part_of_sweep = len(steps) == 1
    replica, request.problem.mesh = problem.mesh._ready()
    names: list[str] = []
    done = 0
    try:
        check_server_knows(replica, request.problem, request.options)
        with (
            naming_keywords(),
            replica.stream("ProblemService/Solve", request, SolveResponse) as messages,
        ):
            for message in messages:
                names += message.solution_names
                job = message.job
                if error := error_of_job(job):
                    raise error
                news = f", {round_of(job.rounds[-1])}" if job.rounds else ""
                bar.show(done / len(steps), f"{done} of {len(steps)} steps{news}")
                if job.HasField("solution"):
                    solution = adopt(problem, steps[done], replica, job.solution)
                    done += 1
                    yield solution
    except (UnavailableError, NotFoundError):
        names.clear()
    finally:
        calls.discard_in_order(replica, names[done:])
    return done


def _apart(
    problem: Problem, steps: Sequence[Step], first: int, bar: Bar
) -> Generator[Solution, None, None]:
    """Each replica has a thread, which takes the next step when it comes free."""
    placed = problem.mesh._resource
    idle: queue.SimpleQueue[Replica] = queue.SimpleQueue()
    for replica in placed.replicas.ranked(placed.key):
        idle.put(replica)

    estimated = estimated_steps(steps)
    last_rounds: dict[int, Round] = {}

    def solve_step(place: int) -> Solution:
        request = step_request(problem, steps[place])
        request.part_of_sweep = True
        if place not in estimated and not request.options.HasField("accuracy"):
            request.options.no_estimate = True
        replica = idle.get()
        try:
            return _solve(problem, request, partial(last_rounds.__setitem__, place), replica)
        finally:
            idle.put(replica)

    cancellation = Cancellation()
    pool = ThreadPoolExecutor(len(placed.replicas.members), initializer=cancellation.adopt_thread)
    try:
        futures = [pool.submit(solve_step, place) for place in range(first, len(steps))]
        for place, future in enumerate(futures, first):
            while wait([future], timeout=0.2).not_done:
                done = first + sum(each.done() for each in futures)
                news = f", {last_rounds[place]}" if place in last_rounds else ""
                bar.show(done / len(steps), f"{done} of {len(steps)} steps{news}")
            yield future.result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        cancellation.cancel()
        pool.shutdown()


def _in_order(problem: Problem, steps: Sequence[Step]) -> Generator[Solution, None, None]:
    replicas = problem.mesh._resource.replicas
    done = 0
    with replicas.bar("sweep") as bar:
        if len(replicas.members) == 1 and not problem.loads.depend_on_step:
            done = yield from _together(problem, steps, bar)
        yield from _apart(problem, steps, done, bar)


def solve_many(
    problem: Problem, steps: Sequence[Step], on_step: Callable[[Solution], object] | None
) -> Sweep:
    _screen(problem, steps)
    solutions: list[Solution] = []
    with contextlib.closing(_in_order(problem, steps)) as arriving:
        for step in steps:
            try:
                solutions.append(announce(next(arriving), f"At {step}: "))
            except Error as error:
                error.args = (f"at {step}: {error}",)
                error.finished = Sweep(solutions, step.is_frequency)
                raise
            if on_step is not None:
                on_step(solutions[-1])
    return Sweep(solutions, steps[0].is_frequency)
