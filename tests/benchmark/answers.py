"""Times the estimate of the error, and refinement: tools/benchmark --answers"""

import argparse
import itertools
import time
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

import h2bem

Arrays = tuple[NDArray[np.float64], NDArray[np.int64]]
Job = Callable[..., Any]

BALL_FARADS = 4 * np.pi * 8.8541878128e-12
# The unit cube's is from Helsing and Perfekt, and the unit square's from Read.
OVER_BALL = {"cube": 0.66067815, "square": 0.3667874}
ROUNDS = 3


def even_mesh(shape: str, n: int) -> Arrays:
    faces = list(itertools.product(range(3), (0, n)))[: 6 if shape == "cube" else 1]
    halves = ((0, 0), (1, 0), (1, 1)), ((0, 0), (1, 1), (0, 1))
    corners = [
        np.roll((side, i + a, j + b), axis)
        for axis, side in faces
        for i, j, half in itertools.product(range(n), range(n), halves)
        for a, b in half
    ]
    vertices, numbers = np.unique(corners, axis=0, return_inverse=True)
    return vertices / n, numbers.reshape(-1, 3)


def timed(job: Job) -> tuple[float, Any]:
    """Each has a new server, which has no operators yet. Its start does not count."""
    with h2bem.connect(progress=False) as server:
        start = time.perf_counter()
        result = job(server)
        return time.perf_counter() - start, result


def capacitance(mesh: Arrays | str, server: h2bem.Server, **options: Any) -> h2bem.Capacitance:
    return server.capacitance(mesh, **options)


def echo(mesh: Arrays | str, wavenumber: float, server: h2bem.Server, **options: Any) -> object:
    wave = h2bem.PlaneWave((1, 2, 3))
    return server.solve(mesh, wavenumber=wavenumber, incident=wave, neumann=0, **options)


def time_estimates() -> None:
    jobs = {
        "capacitance of sphere:64": partial(capacitance, "sphere:64"),
        "capacitance of a cube of 27,648 triangles": partial(capacitance, even_mesh("cube", 48)),
        "rigid sphere:32, wavenumber 3": partial(echo, "sphere:32", 3),
        "rigid sphere:32, wavenumber 16": partial(echo, "sphere:32", 16),
    }
    print(f"{'job':42} {'bare, s':>8} {'with the estimate over that':>28}")
    for name, job in jobs.items():
        turns = [
            [timed(partial(job, estimate=estimate))[0] for estimate in (False, True)]
            for _ in range(ROUNDS)
        ]
        bare, whole = np.min(turns, axis=0)
        print(f"{name:42} {bare:8.2f} {whole / bare:28.1f}")


def time_and_error(shape: str, n: int, accuracy: float | None) -> tuple[float, float]:
    job = partial(capacitance, even_mesh(shape, n), accuracy=accuracy, estimate=bool(accuracy))
    seconds, result = min((timed(job) for _ in range(ROUNDS)), key=lambda turn: turn[0])
    error = abs(result.farads[0, 0] / (BALL_FARADS * OVER_BALL[shape]) - 1)
    if accuracy:
        last = result.rounds[-1]
        earlier = sum(each.seconds for each in result.rounds[:-1]) / last.seconds
        print(
            f"{shape:6} {accuracy:8.0e} {last.unknowns:8} {seconds:7.2f} {error:8.1e} "
            f"{result.estimated_error:8.1e} {earlier:17.2f}"
        )
        if error > accuracy:
            raise SystemExit("the accuracy was missed")
    return seconds, error


def time_refinement(path: str | None) -> None:
    figure = Figure(figsize=(6.4, 4), layout="constrained")
    axes = figure.subplots()
    print("shape  accuracy unknowns seconds    error estimate earlier over last")
    for shape, colour, finest in ("cube", "C0", 8), ("square", "C1", 9):
        refined = [time_and_error(shape, 1, 10.0**-digits) for digits in range(2, 6)]
        even = [time_and_error(shape, 2**power, None) for power in range(2, finest)]
        axes.loglog(*np.transpose(refined), "o-", color=colour, label=f"{shape}, --accuracy")
        axes.loglog(*np.transpose(even), "s:", color=colour, label=f"{shape}, even meshes")
    axes.set(xlabel="seconds", ylabel="relative error of the capacitance")
    axes.grid(alpha=0.3)
    axes.legend()
    if path:
        figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark --answers", description=__doc__)
    parser.add_argument("--plot", help="a file for the plot of error against time")
    path = parser.parse_args().plot
    warnings.simplefilter("ignore")
    time_estimates()
    time_refinement(path)


if __name__ == "__main__":
    main()
