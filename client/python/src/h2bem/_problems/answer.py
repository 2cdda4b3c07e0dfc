"""What a solve is for."""

import random
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from h2bem._arguments import truth
from h2bem._errors import InvalidArgumentError
from h2bem._wire import Reals, as_points
from h2bem.v1 import problem_pb2 as pb

_MOST_IN_SAMPLE = 400


@dataclass(frozen=True, eq=False, kw_only=True)
class Answer:
    """What a solve's estimated error and its accuracy refer to: a field, a far field, or both.

    Give it the arguments that Solution.field and Solution.far_field will get. A sample of at most
    400 points and 400 directions stands for all of them.
    """

    points: ArrayLike | None = None
    scattered: bool = False
    gradient: bool = False
    """Whether the gradient at the points counts too."""
    directions: ArrayLike | None = None
    total: bool | None = None


def sample(rows: Reals) -> Reals:
    """One row from each of equal runs. Its place there varies, lest all lie on a line of a grid."""
    if len(rows) <= _MOST_IN_SAMPLE:
        return rows
    # Python keeps this sequence the same in all its versions, which NumPy does not promise.
    generator = random.Random(0)
    places = np.array([generator.random() for _ in range(_MOST_IN_SAMPLE)])
    bounds = np.arange(_MOST_IN_SAMPLE + 1) * len(rows) // _MOST_IN_SAMPLE
    chosen: Reals = rows[bounds[:-1] + (places * np.diff(bounds)).astype(int)]
    return chosen


def _sample_bytes(given: ArrayLike | None, what: str, *, may_be_zero: bool) -> bytes:
    """Checks all rows, since the server sees only the sample."""
    if given is None:
        return b""
    rows = as_points(given, what).reshape(-1, 3)
    if len(rows) == 0:
        raise InvalidArgumentError(f"{what} is empty: give some, or leave it out")
    is_sound = np.isfinite(rows).all(axis=1) & (may_be_zero | rows.any(axis=1))
    if not is_sound.all():
        bad = int(np.argmin(is_sound))
        rule = "finite" if may_be_zero else "finite and not 0"
        raise InvalidArgumentError(f"{what} has {rows[bad]} in row {bad}: each must be {rule}")
    return sample(rows).tobytes()


def answer_message(answer: object) -> pb.Answer | None:
    if answer is None:
        return None
    if not isinstance(answer, Answer):
        raise InvalidArgumentError(
            f"answer is of the type {type(answer).__name__}: it must be an Answer, such as "
            "h2bem.Answer(points=points)"
        )
    switches = {}
    for name, owner in ("scattered", "points"), ("gradient", "points"), ("total", "directions"):
        switches[name] = bool(truth(getattr(answer, name), f"answer.{name}"))
        if switches[name] and getattr(answer, owner) is None:
            raise InvalidArgumentError(f"answer.{name} is set, but it needs answer.{owner}")
    return pb.Answer(
        points=_sample_bytes(answer.points, "answer.points", may_be_zero=True),
        directions=_sample_bytes(answer.directions, "answer.directions", may_be_zero=False),
        **switches,
    )
