"""Planes of symmetry and half spaces, as the command spells them."""

import math
import re
from collections.abc import Mapping

from h2bem._arguments import listed
from h2bem._errors import InvalidArgumentError
from h2bem.v1.problem_pb2 import Plane

_SPELLING = re.compile(r"([xyz])\s*=([^:]+)(?::\s*(\w+))?")


def _plane(text: object, what: str, is_odd: Mapping[str | None, bool], examples: str) -> Plane:
    parts = _SPELLING.fullmatch(text.strip().lower()) if isinstance(text, str) else None
    try:
        position = float(parts[2]) if parts else math.nan
    except ValueError:
        position = math.nan
    if parts is None or not math.isfinite(position) or parts[3] not in is_odd:
        raise InvalidArgumentError(f"{what} is {text!r}: it must be a plane such as {examples}")
    return Plane(axis=f"AXIS_{parts[1].upper()}", position=position, odd=is_odd[parts[3]])


def symmetry_planes(given: object) -> list[Plane]:
    is_odd = {None: False, "even": False, "odd": True}
    texts = [] if given is None else listed(given)
    return [_plane(text, "symmetry", is_odd, '"x=0" or "y=0.5:odd"') for text in texts]


def half_space_plane(given: object) -> Plane | None:
    texts = [] if given is None else listed(given)
    if len(texts) > 1:
        raise InvalidArgumentError(f"half_space has {len(texts)} planes: there can be only one")
    is_odd: dict[str | None, bool] = {"rigid": False, "soft": True, "ground": True}
    examples = '"z=0:rigid", "z=0:soft" or "z=0:ground"'
    return _plane(texts[0], "half_space", is_odd, examples) if texts else None
