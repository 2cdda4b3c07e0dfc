"""The result of an adaptive sweep."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from h2bem._errors import InvalidArgumentError, ResultWarning, warn
from h2bem._problems.field import Field
from h2bem._problems.requests import list_steps
from h2bem._problems.solution import Solution
from h2bem._problems.sweep import Sweep
from h2bem._wire import Numbers, Reals, from_complex
from h2bem.v1 import sweep_pb2 as pb


@dataclass(frozen=True)
class Resonance:
    """A pole of the response."""

    frequency: float
    """In hertz, like the width."""
    wavenumber: float
    width: float
    """The full width at half the power."""
    resolved: bool
    """If it is False, the solves cannot tell so narrow a peak, and the width is an upper bound."""

    @property
    def quality_factor(self) -> float:
        return self.frequency / self.width


class AdaptiveSweep(Sweep):
    """A Sweep of the solved steps, in rising order. `interpolate` gives the response between them.

    Attributes:
        resonances: In rising order.
        confirmed: Whether further solves came out as the interpolation predicted. If not, the limit
            of solves came first, and only the solved steps can be trusted.
        interpolation_error: The largest relative error among the last three predictions.
    """

    def __init__(self, solutions: Sequence[Solution], message: pb.Sweep) -> None:
        fit = message.interpolation
        order = np.argsort(list(fit.nodes))
        super().__init__([solutions[step] for step in order], bool(message.frequencies))
        self.resonances = tuple(
            Resonance(each.frequency, each.wavenumber, each.width, each.resolved)
            for each in fit.resonances
        )
        self.confirmed = fit.confirmed
        self.interpolation_tolerance = fit.tolerance
        self.interpolation_error = fit.estimated_error
        self.warnings = tuple(fit.warnings)
        self._nodes = np.array(list(fit.nodes))[order]
        self._weights = np.array([from_complex(each) for each in fit.weights], complex)[order]
        self._asked = list(message.frequencies) or [each.real for each in message.wavenumbers]

    def interpolate(
        self, *, frequencies: ArrayLike | None = None, wavenumbers: ArrayLike | None = None
    ) -> "Response":
        """The response at any steps within the range. By default they are those that the sweep was
        given together with the solved ones, in rising order, so that each peak shows."""
        if frequencies is None and wavenumbers is None:
            return Response(self, np.union1d(self._asked, self._nodes))
        values = np.array([step.value for step in list_steps(wavenumbers, frequencies)])
        first = self[0]
        if np.iscomplexobj(values) and (values.imag != first.wavenumber.imag).any():
            raise InvalidArgumentError("the wavenumbers must have the sweep's imaginary part")
        lowest, highest = self._nodes[[0, -1]]
        unit = lowest / (first.wavenumber.real if frequencies is None else first.frequency)
        positions = values.real * unit
        is_within = (positions >= lowest * (1 - 1e-14)) & (positions <= highest * (1 + 1e-14))
        if not is_within.all():
            raise InvalidArgumentError(
                f"{values[~is_within][0]:.9g} lies outside the sweep, from {lowest / unit:.9g} to "
                f"{highest / unit:.9g}"
            )
        return Response(self, positions.clip(lowest, highest))

    def _coefficients(self, positions: Reals, *, keeps_solved: bool = True) -> Numbers:
        """Each row combines the steps into the response at one position."""
        distances = positions[:, None] - self._nodes
        is_node = distances == 0
        terms = self._weights / np.where(is_node, 1, distances)
        if keeps_solved:
            terms = np.where(is_node.any(axis=1, keepdims=True), is_node, terms)
        coefficients: Numbers = terms / terms.sum(axis=1, keepdims=True)
        return coefficients

    def _check(self, steps: Numbers, what: str) -> None:
        """The steps that the interpolation does not use show how well it fits any quantity."""
        is_unused = self._weights == 0
        rows = np.nan_to_num(steps.reshape(len(self), -1))
        fitted = self._coefficients(self._nodes[is_unused], keeps_solved=False) @ rows
        norms = np.linalg.norm(rows, axis=1)
        # As in the server, the bottom of a notch is measured against 3% of the usual size.
        scales = np.maximum(norms[is_unused], max(0.03 * np.median(norms), np.finfo(float).tiny))
        error = (np.linalg.norm(fitted - rows[is_unused], axis=1) / scales).max(initial=0)
        if self.confirmed and error > 2 * self.interpolation_tolerance:
            warn(
                f"The interpolation of {what} is off by {error:.1e} at a solved step, since the "
                "steps were chosen for something else. Give the sweep an Answer with these places.",
                ResultWarning,
            )

    def __repr__(self) -> str:
        state = "confirmed" if self.confirmed else "not confirmed"
        return f"<AdaptiveSweep of {len(self)} solves, {len(self.resonances)} resonances, {state}>"


class Response:
    """An adaptive sweep at chosen steps. Its arrays' first axis is the step.

    Attributes:
        solved: For each step, whether it was solved rather than interpolated.
    """

    def __init__(self, sweep: AdaptiveSweep, positions: Reals) -> None:
        self._sweep = sweep
        self._coefficients = sweep._coefficients(positions)
        first, lowest = sweep[0], sweep._nodes[0]
        self.frequencies: Reals = positions * (first.frequency / lowest)
        self.wavenumbers: Numbers = positions * (first.wavenumber.real / lowest)
        if first.wavenumber.imag:
            self.wavenumbers = self.wavenumbers + 1j * first.wavenumber.imag
        self.solved: NDArray[np.bool_] = np.isin(positions, sweep._nodes)

    def __len__(self) -> int:
        return len(self.solved)

    @property
    def values(self) -> Numbers:
        """See Solution.values."""
        return self._combined(self._sweep.values, "the values on the surface")

    def field(self, points: ArrayLike, *, scattered: bool = False, gradient: bool = False) -> Field:
        """See Solution.field."""
        steps = self._sweep.field(points, scattered=scattered, gradient=gradient)
        gradients = self._combined(steps.gradient, "the gradient") if gradient else None
        return Field(self._combined(steps.values, "the field"), steps.locations, gradients)

    def far_field(self, directions: ArrayLike, *, total: bool | None = None) -> Numbers:
        """See Solution.far_field."""
        return self._combined(self._sweep.far_field(directions, total=total), "the far field")

    def _combined(self, steps: NDArray[Any], what: str) -> Numbers:
        self._sweep._check(steps, what)
        combined: Numbers = np.tensordot(self._coefficients, steps, 1)
        return combined

    def __repr__(self) -> str:
        return f"<Response at {len(self)} steps, {self.solved.sum()} of them solved>"
