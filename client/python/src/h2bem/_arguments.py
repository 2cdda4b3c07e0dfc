"""Checks of plain arguments, so that a slip names the argument and not a message's field."""

import difflib
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np

from h2bem._errors import InvalidArgumentError


def _scalar(value: object, what: str, kinds: str, rule: str) -> Any:  # noqa: ANN401
    array = np.asarray(value if np.isscalar(value) or isinstance(value, np.ndarray) else None)
    if array.ndim != 0 or array.dtype.kind not in kinds:
        shown = repr(value) if np.isscalar(value) else f"of the type {type(value).__name__}"
        raise InvalidArgumentError(f"{what} is {shown}: it must be {rule}")
    return array.item()


def number(value: object, what: str) -> complex:
    return complex(_scalar(value, what, "iufc", "one number"))


def real(value: object, what: str) -> float | None:
    """A float, or None for None. `whole` and `truth` also leave None as it is."""
    return None if value is None else float(_scalar(value, what, "iuf", "a real number"))


def whole(value: object, what: str) -> int | None:
    given = real(value, what)
    if given is not None and not (given.is_integer() and abs(given) < 2**31):
        raise InvalidArgumentError(f"{what} is {value!r}: it must be a whole number below 2^31")
    return None if given is None else int(given)


def truth(value: object, what: str) -> bool | None:
    return None if value is None else bool(_scalar(value, what, "biu", "True or False"))


def listed(value: object) -> list[Any]:
    """The value as a list. Text is split at its commas, and any other single thing is one item."""
    if isinstance(value, str):
        return value.split(",")
    return list(value) if isinstance(value, Iterable) else [value]


def check_keywords(given: Iterable[str], known: Collection[str]) -> None:
    for name in given:
        if name not in known:
            like = difflib.get_close_matches(name, known, 1, cutoff=0.5)
            hint = f"see {like[0]!r}" if like else f"there are {', '.join(known)}"
            raise TypeError(f"unexpected keyword {name!r}: {hint}")
