from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from h2bem._errors import InvalidArgumentError
from h2bem._units import hertz
from h2bem._wire import as_numbers, to_complex
from h2bem.v1 import problem_pb2 as pb


@dataclass(frozen=True, init=False)
class FrequencyTable:
    """An impedance or a velocity that is linear between the frequencies listed.

    Those are in hertz, or texts such as "2 kHz". A step outside their range is refused.
    """

    frequencies: tuple[float, ...]
    values: tuple[complex, ...]

    def __init__(self, frequencies: ArrayLike | Sequence[float | str], values: ArrayLike) -> None:
        if isinstance(frequencies, list | tuple):
            frequencies = [hertz(each) if isinstance(each, str) else each for each in frequencies]
        steps = as_numbers(np.asanyarray(frequencies), "a table's frequencies")
        numbers = as_numbers(values, "a table's values")
        if steps.ndim != 1 or len(steps) == 0 or numbers.shape != steps.shape:
            raise InvalidArgumentError(
                f"a table's frequencies have the shape {steps.shape} and its values "
                f"{numbers.shape}: both must be (n,), and not empty"
            )
        if not (np.isfinite(steps).all() and np.isfinite(numbers).all()):
            raise InvalidArgumentError("a table's frequencies and values must be finite")
        if np.iscomplexobj(steps) or (np.diff(steps) <= 0).any():
            raise InvalidArgumentError("a table's frequencies must be real, and rise")
        object.__setattr__(self, "frequencies", tuple(steps.tolist()))
        object.__setattr__(self, "values", tuple(numbers.tolist()))


def table_message(table: FrequencyTable) -> pb.FrequencyTable:
    return pb.FrequencyTable(frequencies=table.frequencies, values=map(to_complex, table.values))
