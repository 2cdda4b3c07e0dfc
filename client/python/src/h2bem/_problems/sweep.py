from collections.abc import Iterable, Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from h2bem._digits import error_clause
from h2bem._problems.field import Field
from h2bem._problems.solution import Solution
from h2bem._wire import Numbers, Reals


def _stacked(steps: Sequence[Reals | None]) -> Reals | None:
    """A step without the result has NaN, unless no step has it."""
    known = next((each for each in steps if each is not None), None)
    if known is None:
        return None
    return np.stack([np.full_like(known, np.nan) if each is None else each for each in steps])


class Sweep(Sequence[Solution]):
    """The solutions at several wavenumbers, as they were asked for. Its arrays' first axis is
    the step."""

    def __init__(self, solutions: Iterable[Solution], is_by_frequency: bool) -> None:
        self.is_by_frequency = is_by_frequency
        self._solutions = tuple(solutions)

    def __len__(self) -> int:
        return len(self._solutions)

    @overload
    def __getitem__(self, index: int) -> Solution: ...
    @overload
    def __getitem__(self, index: slice) -> "Sweep": ...
    def __getitem__(self, index: int | slice) -> "Solution | Sweep":
        if isinstance(index, slice):
            return Sweep(self._solutions[index], self.is_by_frequency)
        return self._solutions[index]

    @property
    def wavenumbers(self) -> Numbers:
        return np.array([each.wavenumber for each in self])

    @property
    def frequencies(self) -> Reals:
        """The steps' frequencies in hertz."""
        return np.array([each.frequency for each in self])

    @property
    def converged(self) -> bool:
        return all(each.converged for each in self)

    @property
    def estimated_error(self) -> float | None:
        """The largest of the steps' estimates, or None if none has one. Without an accuracy, only
        the lowest, the middle and the highest step have one."""
        estimates = (each.estimated_error for each in self)
        return max((each for each in estimates if each is not None), default=None)

    @property
    def accuracy_reached(self) -> bool | None:
        """Whether every step has reached the accuracy, or None if none was asked for."""
        reached = [each.accuracy_reached for each in self if each.accuracy is not None]
        return all(reached) if reached else None

    @property
    def values(self) -> Numbers:
        return np.stack([each.values for each in self])

    @property
    def radiated_power(self) -> Reals | None:
        """See Solution.radiated_power."""
        return _stacked([each.radiated_power for each in self])

    @property
    def absorbed_power(self) -> Reals | None:
        """See Solution.absorbed_power."""
        return _stacked([each.absorbed_power for each in self])

    @property
    def radiation_efficiency(self) -> Reals | None:
        """See Solution.radiation_efficiency."""
        return _stacked([each.radiation_efficiency for each in self])

    def field(self, points: ArrayLike, *, scattered: bool = False, gradient: bool = False) -> Field:
        """See Solution.field."""
        fields = [each.field(points, scattered=scattered, gradient=gradient) for each in self]
        gradients = np.stack([each.gradient for each in fields]) if gradient else None
        return Field(np.stack([each.values for each in fields]), fields[0].locations, gradients)

    def far_field(self, directions: ArrayLike, *, total: bool | None = None) -> Numbers:
        """See Solution.far_field."""
        return np.stack([each.far_field(directions, total=total) for each in self])

    def __repr__(self) -> str:
        state = "converged" if self.converged else "not converged"
        missed = ", accuracy missed" if self.accuracy_reached is False else ""
        return f"<Sweep of {len(self)} steps, {state}{error_clause(self.estimated_error)}{missed}>"
