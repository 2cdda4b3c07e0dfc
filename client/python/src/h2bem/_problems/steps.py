"""Solves a problem at one wavenumber, or at many on all replicas."""

import math
import queue
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from h2bem._errors import Error, InvalidArgumentError, ResourceExhaustedError
from h2bem._problems import calls
from h2bem._problems.fetch import announce, download_solution
from h2bem._problems.problem import Problem
from h2bem._problems.revision import check_server_knows
from h2bem._problems.rounds import Round
from h2bem._problems.solution import Solution
from h2bem._problems.solver_options import naming_keywords
from h2bem._problems.sweep import Sweep
from h2bem._rpc.cancellation import Cancellation
from h2bem._rpc.replica import Replica
from h2bem._units import hertz
from h2bem._wire import as_numbers, to_complex
from h2bem.v1 import mesh_service_pb2
from h2bem.v1.common_pb2 import MemoryEstimate
from h2bem.v1.problem_service_pb2 import SolveRequest


@dataclass(frozen=True)
class Step:
    """A wavenumber, or a frequency in hertz."""

    value: complex
    is_frequency: bool

    def __str__(self) -> str:
        return f"{self.value:g} Hz" if self.is_frequency else f"the wavenumber {self.value:g}"

    def add_to(self, request: SolveRequest) -> None:
        if self.is_frequency:
            request.frequencies.append(self.value.real)
        else:
            request.wavenumbers.append(to_complex(self.value))


def list_steps(wavenumbers: ArrayLike | None, frequencies: ArrayLike | None) -> list[Step]:
    is_frequency = frequencies is not None
    given: Any = frequencies if is_frequency else wavenumbers
    if given is None or (is_frequency and wavenumbers is not None):
        raise InvalidArgumentError("give either wavenumbers or frequencies")
    what = "the frequency" if is_frequency else "the wavenumber"
    if is_frequency and isinstance(given, str):
        given = hertz(given)
    elif is_frequency and isinstance(given, list | tuple):
        given = [hertz(each) if isinstance(each, str) else each for each in given]
    values = np.atleast_1d(as_numbers(given, what))
    if values.ndim != 1 or len(values) == 0:
        raise InvalidArgumentError(f"{what} has the shape {values.shape}: it must be (steps,)")
    if is_frequency and np.iscomplexobj(values):
        raise InvalidArgumentError("a frequency must be real: give a complex wavenumber instead")
    return [Step(value, is_frequency) for value in values.tolist()]


def estimated_steps(steps: Sequence[Step]) -> set[int]:
    """The places of the lowest, the middle and the highest step, as a server chooses them."""
    ranked = sorted(range(len(steps)), key=lambda place: abs(steps[place].value))
    return {ranked[0], ranked[len(ranked) // 2], ranked[-1]}


def _request(problem: Problem, step: Step) -> SolveRequest:
    wavenumber = step.value
    # The server refuses a speed that is not positive.
    if step.is_frequency and problem.sound_speed > 0:
        wavenumber = 2 * math.pi * step.value / problem.sound_speed
    request = SolveRequest(
        problem=problem.message(wavenumber), options=problem.options, answer=problem.answer
    )
    step.add_to(request)
    return request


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
    return announce(_solve(problem, _request(problem, step), on_round))


def _size(count: int) -> str:
    return f"{count / 1e9:.3g} GB" if count < 999.5e9 else f"{count / 1e12:,.2f} TB"


def _screen(problem: Problem, steps: Sequence[Step]) -> None:
    """Has the server check all steps now, so that the last is not refused hours after the first."""
    request = _request(problem, steps[0])
    for step in steps[1:]:
        step.add_to(request)
    # A step runs even if its estimate does not fit, so planning that would only take time.
    request.options.no_estimate = not request.options.HasField("accuracy")

    def estimate(replica: Replica, mesh: mesh_service_pb2.Mesh) -> MemoryEstimate:
        check_server_knows(replica, request.problem, request.options)
        request.problem.mesh = mesh.name
        return replica.call("ProblemService/EstimateSolve", request, MemoryEstimate)

    with naming_keywords():
        memory = problem.mesh._resource.use(estimate)
    if memory.peak_bytes > memory.capacity_bytes:
        raise ResourceExhaustedError(
            f"the sweep's largest step needs {_size(memory.peak_bytes)}, and the server can "
            f"give it {_size(memory.capacity_bytes)}: use a higher tolerance, a coarser mesh "
            "or a server with more memory"
        )


def solve_many(
    problem: Problem, steps: Sequence[Step], on_step: Callable[[Solution], object] | None
) -> Sweep:
    """Each replica has a thread, which takes the next step when it comes free."""
    _screen(problem, steps)
    placed = problem.mesh._resource
    idle: queue.SimpleQueue[Replica] = queue.SimpleQueue()
    for replica in placed.replicas.ranked(placed.key):
        idle.put(replica)

    estimated = estimated_steps(steps)
    last_rounds: dict[int, Round] = {}

    def solve_step(place: int) -> Solution:
        request = _request(problem, steps[place])
        request.part_of_sweep = True
        if place not in estimated and not request.options.HasField("accuracy"):
            request.options.no_estimate = True
        replica = idle.get()
        try:
            return _solve(problem, request, partial(last_rounds.__setitem__, place), replica)
        finally:
            idle.put(replica)

    solutions: list[Solution] = []
    cancellation = Cancellation()
    pool = ThreadPoolExecutor(len(placed.replicas.members), initializer=cancellation.adopt_thread)
    try:
        futures = [pool.submit(solve_step, place) for place in range(len(steps))]
        with placed.replicas.bar("sweep") as bar:
            for place, (step, future) in enumerate(zip(steps, futures, strict=True)):
                while wait([future], timeout=0.2).not_done:
                    done = sum(each.done() for each in futures)
                    news = f", {last_rounds[place]}" if place in last_rounds else ""
                    bar.show(done / len(steps), f"{done} of {len(steps)} steps{news}")
                try:
                    solutions.append(announce(future.result(), f"At {step}: "))
                except Error as error:
                    error.args = (f"at {step}: {error}",)
                    error.finished = Sweep(solutions, step.is_frequency)
                    raise
                if on_step is not None:
                    on_step(solutions[-1])
    finally:
        pool.shutdown(wait=False, cancel_futures=True)
        cancellation.cancel()
        pool.shutdown()
    return Sweep(solutions, steps[0].is_frequency)
