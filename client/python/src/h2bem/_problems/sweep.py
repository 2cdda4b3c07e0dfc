from collections.abc import Iterable, Sequence
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from h2bem._problems.solution import Field, Solution
from h2bem._wire import Numbers, Reals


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
    def values(self) -> Numbers:
        return np.stack([each.values for each in self])

    def field(self, points: ArrayLike, *, scattered: bool = False, gradient: bool = False) -> Field:
        """See Solution.field."""
        fields = [each.field(points, scattered=scattered, gradient=gradient) for each in self]
        gradients = np.stack([each.gradient for each in fields]) if gradient else None
        return Field(np.stack([each.values for each in fields]), fields[0].locations, gradients)

    def far_field(self, directions: ArrayLike, *, total: bool | None = None) -> Numbers:
        """See Solution.far_field."""
        return np.stack([each.far_field(directions, total=total) for each in self])

    def __repr__(self) -> str:
        return f"<Sweep of {len(self)} steps, {'' if self.converged else 'not '}converged>"
