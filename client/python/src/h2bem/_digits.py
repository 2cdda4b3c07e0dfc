"""Numbers as text, with only the digits that mean something."""

import math

_MOST_DIGITS = 6


def significant(value: float, error: float) -> str:
    """The value up to its first uncertain digit. An error of 0 is one that is not known."""
    if value == 0 or not math.isfinite(value):
        return f"{value:g}"
    digits = _MOST_DIGITS
    if 0 < error < math.inf:
        digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 1
    return f"{value:.{min(max(digits, 1), _MOST_DIGITS) - 1}e}"


def error_clause(estimated_error: float | None) -> str:
    """The end of a description. An estimate holds within a factor, so two digits are plenty."""
    return "" if estimated_error is None else f", estimated error {estimated_error:.1e}"
