from collections.abc import Callable
from typing import TypeVar

from h2bem._errors import ResourceExhaustedError

Result = TypeVar("Result")


def in_parts(count: int, most: int, fewest: int, work: Callable[[slice], Result]) -> list[Result]:
    """Does `work` on consecutive parts of range(count), which shrink if the server lacks room."""
    results = []
    first = 0
    while first < count:
        most = min(most, count - first)
        try:
            results.append(work(slice(first, first + most)))
            first += most
        except ResourceExhaustedError:
            if most <= fewest:
                raise
            most //= 2
    return results
