"""What fills the regions of space."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from h2bem._arguments import number, real
from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import group_name
from h2bem._meshes.regions import Region
from h2bem._wire import as_points, to_complex
from h2bem.v1 import problem_pb2 as pb
from h2bem.v1.common_pb2 import Complex, Point


@dataclass(frozen=True, kw_only=True)
class Medium:
    """What fills a region. What it leaves out is the background's."""

    permittivity: complex | None = None
    """The permittivity over the vacuum's. A loss is a positive imaginary part."""
    conductivity: float | None = None
    """The conductivity in S/m."""
    sound_speed: complex | None = None
    """The speed of sound in m/s. A loss is a negative imaginary part."""
    density: complex | None = None
    """The density in kg/m³."""
    wavenumber: complex | None = None
    """The region's κ at every step, instead of a speed of sound."""


def optional_complex(value: object, what: str) -> Complex | None:
    return None if value is None else to_complex(number(value, what))


def _message(where: object, medium: object) -> pb.Medium:
    what = f"media[{where!r}]"
    if not isinstance(medium, Medium):
        raise InvalidArgumentError(
            f"{what} is {medium!r}: it must be a Medium, such as Medium(permittivity=4)"
        )
    message = pb.Medium(
        relative_permittivity=optional_complex(medium.permittivity, f"{what}.permittivity"),
        conductivity=real(medium.conductivity, f"{what}.conductivity"),
        sound_speed=optional_complex(medium.sound_speed, f"{what}.sound_speed"),
        density=optional_complex(medium.density, f"{what}.density"),
        wavenumber=optional_complex(medium.wavenumber, f"{what}.wavenumber"),
    )
    place = where.point if isinstance(where, Region) else where
    if isinstance(place, tuple):
        x, y, z = as_points(place, f"the point of {what}").tolist()
        message.point.CopyFrom(Point(x=x, y=y, z=z))
    elif group_name(place):
        message.group = group_name(place)
    else:
        raise InvalidArgumentError(
            f"{what} names no region: give a group, a point or a Region. The background has "
            "keywords of its own"
        )
    return message


def media_messages(media: Mapping[Any, Medium] | None) -> list[pb.Medium]:
    if media is not None and not isinstance(media, Mapping):
        raise InvalidArgumentError(
            'media must be a dict by group or point, such as {"coat": Medium(permittivity=4)}'
        )
    return [_message(where, medium) for where, medium in (media or {}).items()]
