"""Lengths and frequencies as people write them."""

import math
import re

from h2bem._arguments import real
from h2bem._errors import InvalidArgumentError

SOUND_SPEED = 343.0
"""The default, in metres a second."""

_LENGTHS = {
    ("km", "kilometre"): 1e3,
    ("m", "metre"): 1,
    ("dm", "decimetre"): 0.1,
    ("cm", "centimetre"): 0.01,
    ("mm", "millimetre"): 1e-3,
    # The micro sign and the Greek mu look the same.
    ("um", "\u00b5m", "\u03bcm", "micrometre", "micron"): 1e-6,
    ("nm", "nanometre"): 1e-9,
    ("angstrom",): 1e-10,
    ("ft", "foot", "feet"): 0.3048,
    ("in", "inch", "inches"): 0.0254,
    ("mil", "thou"): 2.54e-5,
}
_METRES = {name: metres for names, metres in _LENGTHS.items() for name in names}
_FREQUENCY = re.compile(
    r"\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*(?:([kKMgG]?)[hH][zZ]|([kK]))?\s*"
)


def metres_per(unit: str | float | None) -> float:
    if unit is None:
        return 1
    if isinstance(unit, str):
        word = unit.strip().lower().replace("meter", "metre")
        # A symbol has no plural: "ms" is no length.
        metres = _METRES.get(word, _METRES.get(word.removesuffix("s"), 0) if len(word) > 3 else 0)
    else:
        metres = real(unit, "unit") or 0
    if not 0 < metres < math.inf:
        raise InvalidArgumentError(
            f"unit is {unit!r}: use km, m, dm, cm, mm, um, nm, ft, in, mil or a number of metres"
        )
    return metres


def hertz(text: str) -> float:
    """The hertz in a text such as "2.5 kHz"."""
    parts = _FREQUENCY.fullmatch(text)
    if parts is None:
        raise InvalidArgumentError(f'the frequency {text!r} must be one such as 500 or "2 kHz"')
    factor = {"": 1, "k": 1e3, "m": 1e6, "g": 1e9}[(parts[2] or parts[3] or "").lower()]
    return float(f"{float(parts[1]) * factor:.15g}")
