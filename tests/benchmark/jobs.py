"""Times whole commands, alone or beside another build: tools/benchmark --jobs"""

import argparse
import itertools
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]

# A child's peak starts at its parent's, so a small process stands between.
TIMED = """import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.check_call(sys.argv[1:])
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


def write_obj(path: Path, groups: Iterable[tuple[str, Reals]]) -> None:
    """Each group has the three corners of each of its triangles."""
    numbers: dict[tuple[float, ...], int] = {}
    faces = []
    for name, triangles in groups:
        faces.append(f"g {name}")
        for corners in np.round(triangles, 12) + 0.0:
            indices = [numbers.setdefault(tuple(corner), len(numbers) + 1) for corner in corners]
            if len(set(indices)) == 3:
                faces.append("f {} {} {}".format(*indices))
    path.write_text("\n".join(["v {} {} {}".format(*vertex) for vertex in numbers] + faces) + "\n")


def turned(outline: Sequence[tuple[float, float]], around: int, step: float) -> Reals:
    """The surface that the points (radius, z) sweep, with rings at most `step` apart."""
    points = [np.array(outline[0])]
    for start, end in itertools.pairwise(np.array(outline)):
        count = int(np.ceil(np.linalg.norm(end - start) / step - 1e-9))
        points.extend(np.linspace(start, end, count + 1)[1:])
    radii, heights = np.array(points).T[:, :, None]
    angles = np.linspace(0, 2 * np.pi, around + 1)
    grid = np.stack([radii * np.cos(angles), radii * np.sin(angles), heights + 0 * angles], -1)
    a, b, c, d = grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]
    return np.concatenate([np.stack(each, 2).reshape(-1, 3, 3) for each in ((a, b, c), (a, c, d))])


def write_meshes(folder: Path) -> None:
    wall = [(0.025, 0), (0.025, 0.1), (0.075, 0.1), (0.075, 0.4), (0.025, 0.4), (0.025, 0.5)]
    muffler = {"inlet": [(0, 0), wall[0]], "wall": wall, "outlet": [wall[-1], (0, 0.5)]}
    write_obj(
        folder / "muffler.obj", ((name, turned(each, 32, 0.01)) for name, each in muffler.items())
    )
    wall = [(0.025, 0), (0.025, 0.2), (0.026, 0.2), (0.026, -0.001), (0, -0.001)]
    pipe = {"piston": [(0, 0), wall[0]], "wall": wall}
    write_obj(folder / "pipe.obj", ((name, turned(each, 24, 0.01)) for name, each in pipe.items()))
    angles = np.linspace(0, np.pi, 13)
    ball = turned(list(zip(0.3 * np.sin(angles), -0.3 * np.cos(angles), strict=True)), 24, 1)
    balls = [ball + np.array([i % 8, i // 8, 0]) for i in range(64)]
    write_obj(folder / "balls.obj", ((f"ball{i}", each) for i, each in enumerate(balls)))
    write_obj(folder / "one_load.obj", [("all", np.concatenate(balls))])
    write_obj(folder / "twelve.obj", [("all", turned([(0, -1), (1, 0), (0, 1)], 6, 2))])
    # A cylinder as CAD tools mesh it, and the same with as many well-shaped triangles.
    can = [(0, 0), (1, 0), (1, 3), (0, 3)]
    write_obj(folder / "needles.obj", [("all", turned(can, 500, 3))])
    write_obj(folder / "clean.obj", [("all", turned(can, 40, 0.2))])


def run(command: str, words: str, folder: Path) -> Cost:
    arguments = words.split()
    described = subprocess.check_output([command, arguments[0], "--help"], text=True)
    if "--no-estimate" in described:
        arguments.append("--no-estimate")
    timed = [sys.executable, "-S", "-c", TIMED, command, *arguments]
    output = subprocess.check_output(timed, cwd=folder, stderr=subprocess.DEVNULL, text=True)
    _, seconds, kibibytes = output.rsplit(maxsplit=2)
    return Cost(float(seconds), int(kibibytes) * 1024e-9)


def jobs(divisions: int) -> dict[str, str]:
    muffler = "solve muffler.obj --interior --velocity=inlet=1 --impedance=outlet=1 --frequency"
    rigid = "--incident=plane-wave:0,0,1 --neumann=0"
    on_p1 = "--operator=single-layer --space=p1 --wavenumber=1"
    sphere = f"sphere:{divisions}"
    piston = "--exterior --velocity=piston=1"
    return {
        "a rigid sphere:32 at 40 wavenumbers": f"solve sphere:32 {rigid} --wavenumber=0.4:16:0.4",
        f"the capacitance of {sphere}": f"capacitance {sphere}",
        f"a Dirichlet problem on {sphere}": f"solve {sphere} --dirichlet=x^2-z^2",
        "a pipe with a wall of 1 mm": f"solve pipe.obj {piston} --frequency=100",
        "a muffler at 1 kHz": f"{muffler}=1000",
        "a muffler at 10 Hz": f"{muffler}=10",
        "the capacitance of twelve triangles": "capacitance twelve.obj",
        "64 balls as one conductor": "capacitance one_load.obj --conductors=all",
        "64 balls as 64 conductors": "capacitance balls.obj",
        "P1 Helmholtz on a clean cylinder": f"assemble clean.obj {on_p1}",
        "P1 Helmholtz on a cylinder of needles": f"assemble needles.obj {on_p1}",
    }


OPERATORS = {
    f"{kernel} {layer} layer on sphere:64": f"--operator={layer}-layer --wavenumber={wavenumber}"
    for kernel, wavenumber in (("Laplace", 0), ("Helmholtz", 3))
    for layer in ("single", "double")
}


def time_operator(command: str, words: str, folder: Path) -> list[float]:
    """Returns the milliseconds of an assembly and of a product, and the megabytes."""
    flags = f"apply sphere:64 {words} --in=x.npy --out=y.npy --repeat=20 --json"
    report = json.loads(subprocess.check_output([command, *flags.split()], cwd=folder))
    return [1e3 * report["assembly_seconds"], 1e3 * report["matvec_seconds"], report["bytes"] / 1e6]


def print_operators(commands: Sequence[str], only: str, rounds: int, folder: Path) -> None:
    np.save(folder / "x.npy", np.random.default_rng(1).random(8 * 64**2))
    beside = "    assembly     product      memory" if len(commands) > 1 else ""
    print(f"\n{'operator':40} assembly, ms  product, ms     MB{beside}")
    for name, words in OPERATORS.items():
        if only not in name:
            continue
        figures = [[time_operator(each, words, folder) for each in commands] for _ in range(rounds)]
        ours, *others = np.min(figures, axis=0)
        ratios = "".join(f" {ratio:11.2f}" for other in others for ratio in other / ours)
        print(f"{name:40} {ours[0]:12.0f} {ours[1]:12.2f} {ours[2]:6.0f}{ratios}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark --jobs", description=__doc__)
    parser.add_argument("--beside", help="another build's h2bem, with its h2bem-server beside it")
    parser.add_argument("--divisions", type=int, default=128, help="those of the large sphere")
    parser.add_argument("--rounds", type=int, default=3, help="the best of so many counts")
    parser.add_argument("--only", default="", help="run the jobs whose names contain this")
    arguments = parser.parse_args()
    commands = ["h2bem"] + ([str(Path(arguments.beside).resolve())] if arguments.beside else [])
    print(f"{'job':40} seconds     GB" + ("  times as fast  as small" if arguments.beside else ""))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_meshes(folder)
        for job, words in jobs(arguments.divisions).items():
            if arguments.only not in job:
                continue
            rounds = [
                [run(each, words, folder) for each in commands] for _ in range(arguments.rounds)
            ]
            ours, *others = (min(costs) for costs in zip(*rounds, strict=True))
            ratios = "".join(
                f" {other.seconds / ours.seconds:14.1f} {other.gigabytes / ours.gigabytes:9.1f}"
                for other in others
            )
            print(f"{job:40} {ours.seconds:7.3f} {ours.gigabytes:6.2f}{ratios}", flush=True)
        print_operators(commands, arguments.only, arguments.rounds, folder)


if __name__ == "__main__":
    main()
