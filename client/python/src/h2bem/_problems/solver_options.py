"""The keywords that say how to solve, and how accurately."""

import contextlib
import re
from collections.abc import Iterator
from typing import TypedDict

import numpy as np

from h2bem._arguments import real, truth, whole
from h2bem._errors import InvalidArgumentError
from h2bem._wire import device_name
from h2bem.v1 import problem_pb2 as pb

_USUAL_SMOOTH_DEGREES = 30

# How the server's message about a field begins, and the words for that here. The server counts the
# points of the sample, which the user has not seen.
_KEYWORDS = {
    "options.accuracy": (r"^options\.accuracy", "accuracy"),
    "options.smooth_angle": (r"^options\.smooth_angle", "smooth"),
    "options.max_refined_triangles": (r"^options\.max_refined_triangles", "max_refined_triangles"),
    "adaptive.tolerance": (r"^adaptive\.tolerance", "interpolation_tolerance"),
    "adaptive.max_solves": (r"^adaptive\.max_solves", "max_solves"),
    "answer.points": (r"^(answer\.)?points: point \d+", "one of answer.points"),
}


class SolverOptions(TypedDict, total=False):
    """See Server.solve."""

    tolerance: float | None
    residual: float | None
    max_iterations: int | None
    device: str | None
    accuracy: float | None
    estimate: bool | None
    smooth: bool | float | None
    max_refined_triangles: int | None


def _smooth_angle(smooth: object) -> float | None:
    if isinstance(smooth, bool | np.bool_):
        return _USUAL_SMOOTH_DEGREES if smooth else None
    return real(smooth, "smooth")


def solver_options(options: SolverOptions) -> pb.SolverOptions:
    accuracy = real(options.get("accuracy"), "accuracy")
    no_estimate = truth(options.get("estimate"), "estimate") is False
    if no_estimate and accuracy is not None:
        raise InvalidArgumentError("estimate is False, but an accuracy needs the estimate")
    return pb.SolverOptions(
        tolerance=real(options.get("tolerance"), "tolerance"),
        residual=real(options.get("residual"), "residual"),
        max_iterations=whole(options.get("max_iterations"), "max_iterations"),
        device=device_name(options.get("device")),
        accuracy=accuracy,
        no_estimate=no_estimate,
        smooth_angle=_smooth_angle(options.get("smooth")),
        max_refined_triangles=whole(options.get("max_refined_triangles"), "max_refined_triangles"),
    )


@contextlib.contextmanager
def naming_keywords() -> Iterator[None]:
    """Has the server's refusals name the keyword instead of the request's field."""
    try:
        yield
    except InvalidArgumentError as error:
        if error.field in _KEYWORDS:
            error.args = (re.sub(*_KEYWORDS[error.field], str(error)),)
        raise
