"""Solves rigid spheres of ever more wavelengths, and takes their fields: tools/benchmark --waves"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
import warnings
from pathlib import Path
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray
from scipy.special import spherical_jn, spherical_yn

import h2bem

Reals = NDArray[np.float64]
Numbers = NDArray[np.complex128]

POINTS = 1_000_000
DIRECTIONS = 10_000
# A child's peak starts at its parent's, so a small process stands between.
WITH_PEAK = """import resource, subprocess, sys
subprocess.check_call(sys.argv[1:])
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


class Run(NamedTuple):
    triangles: int
    seconds: float
    gigabytes: float


def scattered(points: Reals, wavenumber: float) -> Numbers:
    """The series for the rigid unit sphere in the wave exp(iκz)."""
    n = np.arange(int(wavenumber + 4 * wavenumber ** (1 / 3) + 12))[:, None]
    radii = np.linalg.norm(points, axis=1)
    slopes = [bessel(n, wavenumber, derivative=True) for bessel in (spherical_jn, spherical_yn)]
    outgoing = spherical_jn(n, wavenumber * radii) + 1j * spherical_yn(n, wavenumber * radii)
    terms = -(1j**n) * (2 * n + 1) * slopes[0] / (slopes[0] + 1j * slopes[1]) * outgoing
    return np.asarray(np.polynomial.legendre.legval(points[:, 2] / radii, terms, tensor=False))


def error_of(field: Numbers, points: Reals, wavenumber: float) -> float:
    exact = scattered(points, wavenumber)
    return float(np.linalg.norm(field.ravel() - exact) / np.linalg.norm(exact))


def directions(count: int) -> Reals:
    vectors = np.random.default_rng(count).normal(size=(count, 3))
    return np.asarray(vectors / np.linalg.norm(vectors, axis=1)[:, None])


def solve(divisions: int, folder: Path) -> Run:
    """A whole command. Its memory is that of its private server."""
    # The errors are largest on the axis, so the meridian ends there.
    angles = np.linspace(0, np.pi, 19)
    points = 2 * np.column_stack([0.6 * np.sin(angles), 0.8 * np.sin(angles), np.cos(angles)])
    np.save(folder / "points.npy", points)
    words = f"""h2bem solve sphere:{divisions} --wavenumber={divisions / 2} --neumann=0 --json
        --incident=plane-wave:0,0,1 --points=points.npy --field=u.npy --scattered --no-estimate"""
    start = time.perf_counter()
    command = [sys.executable, "-S", "-c", WITH_PEAK, *words.split()]
    output = subprocess.check_output(command, cwd=folder, stderr=subprocess.DEVNULL, text=True)
    text, kibibytes = output.rsplit(maxsplit=1)
    report = json.loads(text)
    run = Run(8 * divisions**2, time.perf_counter() - start, int(kibibytes) * 1024e-9)
    error = error_of(np.load(folder / "u.npy"), points, divisions / 2)
    print(
        f"{run.triangles:9} {divisions / (2 * np.pi):11.0f} {run.seconds:7.1f} {run.gigabytes:5.2f}"
        f" {report['iterations']:5} {error:7.1e}",
        flush=True,
    )
    return run


def time_fields(divisions: int) -> None:
    wavenumber, side = divisions / 2, np.linspace(-2, 2, round(POINTS**0.5))
    random = np.random.default_rng(1)
    places = {
        "a plane through the sphere": np.stack(np.meshgrid(side, [0.0], side), -1).reshape(-1, 3),
        "a cube around it": random.uniform(-1.5, 1.5, (POINTS, 3)),
        "3 to 300 radii away": directions(POINTS) * random.uniform(3, 300, (POINTS, 1)),
        "0.1 wavelengths from it": directions(POINTS) * (1 + 0.2 * np.pi / wavenumber),
    }
    with h2bem.connect(progress=False) as server:
        start = time.perf_counter()
        solution = server.solve(
            f"sphere:{divisions}",
            wavenumber=wavenumber,
            incident=h2bem.PlaneWave((0, 0, 1)),
            neumann=0,
            estimate=False,
        )
        unit = time.perf_counter() - start
        print(f"{'a million points of sphere:' + str(divisions):32} over the solve   error")
        for name, points in places.items():
            start = time.perf_counter()
            field = solution.field(points, scattered=True).values
            ratio = (time.perf_counter() - start) / unit
            sample = random.choice(np.flatnonzero(np.linalg.norm(points, axis=1) > 1), 200)
            error = error_of(field[sample], points[sample], wavenumber)
            print(f"{name:32} {ratio:14.2f} {error:7.1e}", flush=True)
        start = time.perf_counter()
        solution.far_field(directions(DIRECTIONS))
        print(f"{'10,000 directions':32} {(time.perf_counter() - start) / unit:14.2f}")


def plot(runs: list[Run], path: str) -> None:
    figure = Figure(figsize=(6.4, 3.2), layout="constrained")
    triangles, *costs = np.transpose(runs)
    for axes, cost, label in zip(figure.subplots(1, 2), costs, ("seconds", "GB"), strict=True):
        axes.loglog(triangles, cost, "o-", label="a whole solve")
        axes.loglog(triangles, cost[-1] * triangles / triangles[-1], "k:", label="proportional")
        axes.set(xlabel="triangles", ylabel=label)
        axes.grid(alpha=0.3)
    figure.axes[0].legend()
    figure.savefig(path, dpi=100)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark --waves", description=__doc__)
    parser.add_argument("--divisions", type=int, default=256, help="those of the largest sphere")
    parser.add_argument("--plot", help="a file for the plot of cost against size")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore")
    print("triangles wavelengths seconds    GB steps   error")
    with tempfile.TemporaryDirectory() as folder:
        sizes = [2**power for power in range(5, arguments.divisions.bit_length())]
        runs = [solve(divisions, Path(folder)) for divisions in sizes]
    if arguments.plot:
        plot(runs, arguments.plot)
    time_fields(min(arguments.divisions, 256))


if __name__ == "__main__":
    main()
