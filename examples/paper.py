#!/usr/bin/env python3
"""Repeats the experiments of Börm and Christophersen's paper on the unit sphere. See README.md."""

import argparse
import cmath
import csv
import json
import math
import os
import subprocess
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

Vector = Sequence[float]
H2BEM = os.environ.get("H2BEM", str(Path(__file__).parent.parent / "tools" / "run"))
SOURCES = [(1.2, 1.2, 1.2), (1, 0.25, 1)]


def minus(a: Vector, b: Vector) -> Vector:
    return [p - q for p, q in zip(a, b, strict=True)]


def gradient(function: int, x: Vector) -> Vector:
    if function == 0:
        return 2 * x[0], 0, -2 * x[2]
    ray = minus(SOURCES[function - 1], x)
    return [part / (4 * math.pi * math.hypot(*ray) ** 3) for part in ray]


def neumann_error(triangles: Sequence[Sequence[Vector]], function: int, values: Vector) -> float:
    """The relative L2 error of the Neumann values, by the rule of the edges' midpoints."""
    error = size = 0.0
    for (a, b, c), value in zip(triangles, values, strict=True):
        u, v = minus(b, a), minus(c, a)
        normal = [u[i - 2] * v[i - 1] - u[i - 1] * v[i - 2] for i in range(3)]
        weight = math.hypot(*normal)
        for ends in (a, b), (b, c), (c, a):
            slope = gradient(function, [(p + q) / 2 for p, q in zip(*ends, strict=True)])
            exact = sum(p * q for p, q in zip(slope, normal, strict=True)) / weight
            error += weight * (value - exact) ** 2
            size += weight * exact**2
    return math.sqrt(error / size)


class Experiments:
    def __init__(self, divisions: int, flags: Sequence[str], folder: Path) -> None:
        self.words, self.folder = [f"sphere:{divisions}", *flags, "--json"], folder

    def run(self, command: str, *flags: str) -> dict[str, Any]:
        return dict(json.loads(subprocess.check_output([H2BEM, command, *self.words, *flags])))

    def rows(self, name: str) -> list[dict[str, str]]:
        return list(csv.DictReader((self.folder / name).read_text().splitlines()))

    def triangles(self) -> list[list[Vector]]:
        self.run("mesh", f"--out={self.folder}/sphere.off")
        lines = [line.split() for line in (self.folder / "sphere.off").read_text().splitlines()]
        points = [[float(x) for x in line] for line in lines[2 : 2 + int(lines[1][0])]]
        return [[points[int(i)] for i in line[1:]] for line in lines[2 + len(points) :]]

    def laplace(self) -> None:
        data = ["x^2-z^2", *(f"point-source:{x},{y},{z}" for x, y, z in SOURCES)]
        flags = [f"--dirichlet={each}" for each in data]
        print(
            "Laplace:",
            self.describe(self.run("solve", *flags, "--no-estimate", f"--out={self.folder}/t.csv")),
        )
        triangles, rows = self.triangles(), self.rows("t.csv")
        for function in range(len(data)):
            values = [float(row["neumann"]) for row in rows if int(row["load"]) == function]
            print(
                f"  f{function + 1}: Neumann error {neumann_error(triangles, function, values):.2e}"
            )

    def helmholtz(self) -> None:
        problem = (
            "--exterior",
            "--wavenumber=3",
            "--dirichlet=point-source:0,0,0.2",
            "--no-estimate",
        )
        report = self.run("solve", *problem, "--points=0,0,2", f"--field={self.folder}/u.csv")
        (row,) = self.rows("u.csv")
        value = complex(float(row["field_real"]), float(row["field_imag"]))
        error = abs(value / (cmath.exp(3j * 1.8) / (4 * math.pi * 1.8)) - 1)
        print(f"Helmholtz: {self.describe(report)}\n  field error {error:.1e}")

    def sweep(self, title: str, cases: dict[str, list[str]]) -> None:
        print(f"{title:<16}single layer, s    error   double layer, s    error")
        for name, flags in cases.items():
            print(f"  {name:<12}", end="")
            for layer in "single-layer", "double-layer":
                report = self.run("assemble", f"--operator={layer}", "--check", *flags)
                print(
                    f"{report['assembly_seconds']:17.3f} {report['check']['error']:8.1e} ", end=""
                )
            print(flush=True)

    @staticmethod
    def describe(report: dict[str, Any]) -> str:
        line = "set-up {setup_seconds:.2f} s, {iterations} steps, solve {solve_seconds:.2f} s"
        return line.format_map(report)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, epilog="Other flags go to h2bem.")
    parser.add_argument("--divisions", type=int, default=64, help="N of sphere:N")
    options, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as folder:
        experiments = Experiments(options.divisions, flags, Path(folder))
        experiments.laplace()
        experiments.helmholtz()
        sizes = [16, 128, 1024, 8192, 65536]
        experiments.sweep("Package, KiB", {str(k): [f"--package-bytes={1024 * k}"] for k in sizes})
        experiments.sweep("Workers", {str(n): [f"--workers-per-device={n}"] for n in (1, 2, 3, 4)})
        orders = {
            f"{n}/{n + 2}": [f"--regular-order={n}", f"--singular-order={n + 2}"]
            for n in (2, 3, 4, 5)
        }
        experiments.sweep("Gauss order", orders)


if __name__ == "__main__":
    main()
