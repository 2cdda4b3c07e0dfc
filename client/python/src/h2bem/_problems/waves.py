from dataclasses import dataclass

from numpy.typing import ArrayLike

from h2bem._errors import InvalidArgumentError
from h2bem._wire import as_points
from h2bem.v1 import problem_pb2 as pb
from h2bem.v1.common_pb2 import Point


def _triple(values: ArrayLike, what: str) -> tuple[float, float, float]:
    array = as_points(values, what)
    if array.ndim != 1:
        raise InvalidArgumentError(f"{what} must be one point; several waves go in a list")
    x, y, z = array.tolist()
    return x, y, z


class Wave:
    """A solution in free space: a PlaneWave or a PointSource."""


@dataclass(frozen=True, init=False)
class PlaneWave(Wave):
    """exp(iκ d · x), where d is `direction`, scaled to length 1."""

    direction: tuple[float, float, float]

    def __init__(self, direction: ArrayLike) -> None:
        object.__setattr__(self, "direction", _triple(direction, "a plane wave's direction"))


@dataclass(frozen=True, init=False)
class PointSource(Wave):
    """exp(iκr) / (4πr), where r is the distance from `position`."""

    position: tuple[float, float, float]

    def __init__(self, position: ArrayLike) -> None:
        object.__setattr__(self, "position", _triple(position, "a point source's position"))


_SPELLINGS = {"plane-wave": PlaneWave, "point-source": PointSource}


def is_wave(value: object) -> bool:
    return (
        value.partition(":")[0] in _SPELLINGS if isinstance(value, str) else isinstance(value, Wave)
    )


def _point(x: float, y: float, z: float) -> Point:
    return Point(x=x, y=y, z=z)


def wave_message(wave: object) -> pb.Wave:
    """The message of a wave, which may also be text as on the command line."""
    if isinstance(wave, PlaneWave):
        return pb.Wave(plane_wave=_point(*wave.direction))
    if isinstance(wave, PointSource):
        return pb.Wave(point_source=_point(*wave.position))
    kind, _, numbers = str(wave).partition(":")
    try:
        parsed = _SPELLINGS[kind]([float(each) for each in numbers.split(",")])
    except (KeyError, ValueError):
        raise InvalidArgumentError(
            f'{wave!r} is no wave: give a PlaneWave, a PointSource, "plane-wave:DX,DY,DZ" or '
            '"point-source:X,Y,Z"'
        ) from None
    return wave_message(parsed)
