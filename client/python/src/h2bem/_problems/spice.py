"""Maxwell's matrices as a SPICE subcircuit."""

import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from h2bem._wire import Reals

_GROUND_PORT = "ref"
# Simulators take these for their global ground.
_GLOBAL_NODES = "0", "gnd", "ground"


class Matrix(NamedTuple):
    entries: Reals
    errors: Reals | None


def _safe(name: str) -> str:
    """Some simulators read a node that starts with a digit as a number."""
    word = re.sub(r"[^A-Za-z0-9_]", "_", name)
    return word if word[:1].isalpha() else f"n{word}"


def _ports(conductors: Sequence[str]) -> list[str]:
    """SPICE ignores case, so the ports differ in more than that."""
    ports, taken = [], {_GROUND_PORT, *_GLOBAL_NODES}
    for stem in map(_safe, conductors):
        port, copy = stem, 1
        while port.lower() in taken:
            copy += 1
            port = f"{stem}_{copy}"
        taken.add(port.lower())
        ports.append(port)
    return ports


def _branches(matrix: Reals, columns: Sequence[int]) -> Iterator[tuple[int, int | None, float]]:
    """Yields the two ends and the value of each branch that the columns tell. None is the ground.

    The whole matrix is symmetric, so a column stands for its row. An entry that is there twice
    counts by its mean.
    """
    rows = list(columns)
    is_done = np.zeros(len(matrix), bool)
    for column, conductor in enumerate(rows):
        entries = matrix[:, column].copy()
        entries[rows] = (entries[rows] + matrix[conductor]) / 2
        is_done[conductor] = True
        yield conductor, None, float(entries.sum())
        for other in np.flatnonzero(~is_done).tolist():
            yield conductor, other, -float(entries[other])


def _branch_errors(matrix: Matrix, columns: Sequence[int]) -> Iterator[float]:
    """The error of each of _branches.

    A coupling's error is part of its diagonal entry's too, and cancels in the sum. Adding their
    sizes would condemn a sound capacitance to ground beside a narrow gap.
    """
    signed = np.zeros_like(matrix.entries) if matrix.errors is None else -matrix.errors
    signed[columns, range(len(columns))] *= -1
    return (abs(error) for _, _, error in _branches(signed, columns))


def _elements(
    letter: str,
    quantity: str,
    matrix: Matrix,
    columns: Sequence[int],
    ports: Sequence[str],
    convert: Callable[[float], float],
) -> Iterator[str]:
    left_out, lowest = 0, 0.0
    branches = _branches(matrix.entries, columns)
    for (first, second, value), error in zip(
        branches, _branch_errors(matrix, columns), strict=True
    ):
        if value <= 0:
            left_out, lowest = left_out + 1, min(lowest, value)
            continue
        if value < error:
            yield f"* below its estimated error of {error:.2g}"
        number, port = (0, _GROUND_PORT) if second is None else (second + 1, ports[second])
        yield f"{letter}{first + 1}_{number} {ports[first]} {port} {convert(value):.9g}"
    if left_out:
        yield f"* Left out as noise: {left_out} {quantity} from {lowest:.3g} to 0."


def subcircuit(
    name: str,
    conductors: Sequence[str],
    columns: Sequence[int],
    farads: Matrix,
    siemens: Matrix | None,
    frequency: float,
    estimated_error: float | None,
) -> str:
    """The text of a .subckt. `columns` has the index of each column's conductor."""
    ports = _ports(conductors)
    lines = [f"* Capacitances from h2bem. The last port, {_GROUND_PORT}, is the ground."]
    lines += [
        f"* The port {port} is the conductor {conductor!a}."
        for port, conductor in zip(ports, conductors, strict=True)
        if port != conductor
    ]
    if len(columns) < len(conductors):
        lines += [
            f"* Only {len(columns)} of {len(conductors)} columns were computed. The other "
            "conductors lack their elements to",
            "* the ground and to each other.",
        ]
    if estimated_error is not None:
        lines.append(f"* The estimated error is {estimated_error:.1e}.")
    header = " ".join([".subckt", _safe(name), *ports, _GROUND_PORT])
    lines += textwrap.wrap(header, 80, subsequent_indent="+ ", break_long_words=False)
    lines += _elements("C", "capacitances", farads, columns, ports, float)
    if siemens is not None:
        when = f"at {frequency:g} Hz" if frequency else "for steady currents"
        lines.append(f"* The resistors hold {when}.")
        lines += _elements("R", "conductances", siemens, columns, ports, lambda g: 1 / g)
    return "\n".join([*lines, f".ends {_safe(name)}", ""])
