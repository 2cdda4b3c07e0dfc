"""The steps of a solve or a sweep, and the requests for them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from h2bem._arguments import real, whole
from h2bem._errors import InvalidArgumentError
from h2bem._problems.problem import Problem
from h2bem._units import hertz
from h2bem._wire import as_numbers, to_complex
from h2bem.v1.problem_service_pb2 import SolveRequest
from h2bem.v1.sweep_pb2 import AdaptiveOptions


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


def one_step(wavenumber: complex | None, frequency: float | str | None) -> Step:
    if wavenumber is not None and frequency is not None:
        raise InvalidArgumentError("give a wavenumber or a frequency, and not both")
    if np.ndim(wavenumber) or np.ndim(frequency):  # type: ignore[arg-type]
        raise InvalidArgumentError("solve takes one wavenumber or frequency: see sweep")
    (step,) = list_steps(0 if wavenumber is frequency is None else wavenumber, frequency)
    return step


def adaptive_options(tolerance: float | None, max_solves: int | None) -> AdaptiveOptions:
    return AdaptiveOptions(
        tolerance=real(tolerance, "interpolation_tolerance"),
        max_solves=whole(max_solves, "max_solves"),
    )


def step_request(problem: Problem, step: Step) -> SolveRequest:
    wavenumber = step.value
    # The server refuses a speed that is not positive.
    if step.is_frequency and problem.sound_speed > 0:
        wavenumber = 2 * math.pi * step.value / problem.sound_speed
    request = SolveRequest(
        problem=problem.message(wavenumber), options=problem.options, answer=problem.answer
    )
    step.add_to(request)
    return request


def request_for_sizes(problem: Problem, steps: Sequence[Step]) -> SolveRequest:
    """It has all steps, but the data of the first."""
    request = step_request(problem, steps[0])
    for step in steps[1:]:
        step.add_to(request)
    return request


def whole_request(
    problem: Problem, steps: Sequence[Step], adaptive: AdaptiveOptions | None = None
) -> SolveRequest:
    if len(steps) > 1 and problem.loads.depend_on_step:
        raise InvalidArgumentError(
            "a function that takes the wavenumber or the frequency runs in Python at each step, so "
            "its sweep cannot be adaptive or detached. Give a FrequencyTable or a wave instead"
        )
    request = request_for_sizes(problem, steps)
    if adaptive is not None:
        request.adaptive.CopyFrom(adaptive)
    return request
