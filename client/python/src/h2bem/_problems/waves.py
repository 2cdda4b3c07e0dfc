from dataclasses import dataclass
from typing import TypeAlias

from numpy.typing import ArrayLike

from h2bem._errors import InvalidArgumentError
from h2bem._wire import as_points
from h2bem.v1 import problem_pb2 as pb
from h2bem.v1.common_pb2 import Point


@dataclass(frozen=True)
class PlaneWave:
    """exp(iκ d · x), where d is `direction`, scaled to length 1."""

    direction: ArrayLike


@dataclass(frozen=True)
class PointSource:
    """exp(iκr) / (4πr), where r is the distance from `position`."""

    position: ArrayLike


Wave: TypeAlias = PlaneWave | PointSource | str

_SPELLINGS = {"plane-wave": PlaneWave, "point-source": PointSource}


def is_wave(value: object) -> bool:
    if isinstance(value, str):
        return value.partition(":")[0] in _SPELLINGS
    return isinstance(value, PlaneWave | PointSource)


def _point(values: ArrayLike, what: str) -> Point:
    array = as_points(values, what)
    if array.ndim != 1:
        raise InvalidArgumentError(f"{what} must be one point; several waves go in a list")
    return Point(x=array[0], y=array[1], z=array[2])


def wave_message(wave: object) -> pb.Wave:
    """It may be spelt as on the command line."""
    if isinstance(wave, PlaneWave):
        return pb.Wave(plane_wave=_point(wave.direction, "a plane wave's direction"))
    if isinstance(wave, PointSource):
        return pb.Wave(point_source=_point(wave.position, "a point source's position"))
    kind, _, numbers = str(wave).partition(":")
    try:
        x, y, z = map(float, numbers.split(","))
        parsed = _SPELLINGS[kind]((x, y, z))
    except (KeyError, ValueError):
        raise InvalidArgumentError(
            f'{wave!r} is no wave: give a PlaneWave, a PointSource, "plane-wave:DX,DY,DZ" or '
            '"point-source:X,Y,Z"'
        ) from None
    return wave_message(parsed)
