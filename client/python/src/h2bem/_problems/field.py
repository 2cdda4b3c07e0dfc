"""A solution at points."""

import dataclasses
import enum
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from h2bem._wire import Numbers, Reals
from h2bem.v1 import problem_service_pb2


class Location(enum.IntEnum):
    """Where a point lies. The field is NaN anywhere but in the domain."""

    IN_DOMAIN = problem_service_pb2.LOCATION_IN_DOMAIN
    WRONG_SIDE = problem_service_pb2.LOCATION_WRONG_SIDE
    ON_SURFACE = problem_service_pb2.LOCATION_ON_SURFACE
    AT_SOURCE = problem_service_pb2.LOCATION_AT_SOURCE


def sound_pressure_level(pressure: ArrayLike) -> Reals:
    """The level in decibels over 20 µPa, of pressure amplitudes in pascals."""
    with np.errstate(divide="ignore"):
        return np.asarray(20 * np.log10(np.abs(pressure) / (np.sqrt(2) * 20e-6)))[()]


@dataclass(frozen=True, eq=False)
class Field:
    """A solution at points. Its arrays have the axes ([steps], *points, [loads])."""

    values: Numbers
    locations: NDArray[np.uint8]
    """A Location for each point."""
    _gradient: Numbers | None = dataclasses.field(repr=False)

    @property
    def gradient(self) -> Numbers:
        """The gradient, with the axes of `values` and a last one for x, y and z."""
        if self._gradient is None:
            raise AttributeError("the field has no gradient: ask for it with gradient=True")
        return self._gradient

    @property
    def level(self) -> Reals:
        """The sound pressure level in decibels, if the values are in pascals."""
        return sound_pressure_level(self.values)
