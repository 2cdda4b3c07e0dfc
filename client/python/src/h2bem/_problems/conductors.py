"""Turns the many ways to name conductors into a request's "NAME=A+B"."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

import numpy as np

from h2bem._arguments import listed
from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Group, group_name

_Groups: TypeAlias = str | int | Group | Iterable[str | int | Group]
Conductors: TypeAlias = Iterable[_Groups] | Mapping[str, _Groups] | int | Group


def _joined(groups: object, what: str) -> str:
    names = [groups] if isinstance(groups, str) else list(map(group_name, listed(groups)))
    if not names:
        raise InvalidArgumentError(f"{what} has a conductor without groups")
    return "+".join(names)


def _named(name: str, groups: object, what: str) -> str:
    # The dict that gave a mesh its groups holds triangles, and names a conductor by each key.
    if isinstance(groups, range) or (isinstance(groups, np.ndarray) and groups.dtype.kind in "biu"):
        return name
    joined = _joined(groups, what)
    if joined == name:
        return name
    if not name or "=" in name:
        raise InvalidArgumentError(
            f'{what} has the name {name!r}: it must not be empty or have "="'
        )
    return f"{name}={joined}"


def conductor_texts(given: Conductors | None, what: str) -> list[str]:
    if isinstance(given, Mapping):
        return [_named(group_name(name), groups, what) for name, groups in given.items()]
    return [] if given is None else [_joined(each, what) for each in listed(given)]
