"""Frequencies or wavenumbers that grow by a constant factor."""

import math

import numpy as np
from numpy.typing import NDArray

from h2bem._arguments import real, whole
from h2bem._errors import InvalidArgumentError
from h2bem._units import hertz


def _ends(first: float | str, last: float | str) -> tuple[float, float]:
    low, high = (
        hertz(end) if isinstance(end, str) else real(end, what) or 0
        for end, what in ((first, "first"), (last, "last"))
    )
    if not 0 < low < high < math.inf:
        raise InvalidArgumentError(f"the range is {first!r} to {last!r}: it needs 0 < first < last")
    return low, high


def log_range(first: float | str, last: float | str, count: int) -> NDArray[np.float64]:
    """`count` values from `first` to `last`, each a constant factor above the one before."""
    if (whole(count, "count") or 0) < 2:
        raise InvalidArgumentError(f"count is {count}: a range has its two ends at least")
    return np.geomspace(*_ends(first, last), int(count), dtype=np.float64)


def octave_bands(first: float | str, last: float | str, per_octave: int = 1) -> NDArray[np.float64]:
    """The exact centres of the base-ten bands of IEC 61260, from the band that holds `first` to the
    one that holds `last`. `per_octave=3` gives one-third octaves."""
    if not 1 <= (whole(per_octave, "per_octave") or 0) <= 96:
        raise InvalidArgumentError(f"per_octave is {per_octave}: it must be from 1 to 96")
    # With an even number of bands, 1 kHz is an edge between two.
    shift = 0.5 * (per_octave % 2 == 0)
    low, high = ((math.log10(end) - 3) * per_octave / 0.3 - shift for end in _ends(first, last))
    # An end on such an edge takes the inner band.
    bands = np.arange(round(low + 1e-9), round(high - 1e-9) + 1)
    return np.power(10.0, (30 + 3 * (bands + shift) / per_octave) / 10, dtype=np.float64)
