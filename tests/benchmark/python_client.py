"""Times the Python client against a server on loopback: tools/benchmark --python"""

import argparse
import subprocess
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np
import scipy.sparse.linalg as sla

import h2bem

Result = TypeVar("Result")
MOST_RATIO = 1.5


def timed(work: Callable[[], Result]) -> tuple[float, Result]:
    start = time.perf_counter()
    result = work()
    return time.perf_counter() - start, result


def product_ratio(name: str, matrix: h2bem.RemoteOperator | h2bem.Preconditioner) -> float:
    x = np.random.default_rng(0).standard_normal(matrix.shape[1]).astype(matrix.dtype)
    times = [(timed(lambda: matrix @ x)[0], matrix.product_seconds) for _ in range(60)]
    (ours, theirs), (usual, usual_theirs) = np.min(times, axis=0), np.median(times, axis=0)
    print(
        f"{name}: {1e3 * theirs:.1f} ms in the server and {1e3 * ours:.1f} ms in Python, "
        f"{ours / theirs:.2f} times that; {usual / usual_theirs:.2f} for the medians"
    )
    return float(ours / theirs)


def measure(server: h2bem.Server, divisions: int) -> bool:
    mesh = server.mesh(f"sphere:{divisions}")
    print(f"sphere:{divisions}, {len(mesh.triangles):,} unknowns")
    laplace = server.single_layer(mesh)
    ratios = [
        product_ratio("Laplace single layer", laplace),
        product_ratio("Helmholtz single layer", server.single_layer(mesh, wavenumber=3)),
    ]
    seconds, inverse = timed(laplace.preconditioner)
    product_ratio(f"its preconditioner, made in {seconds:.1f} s", inverse)
    steps: list[object] = []
    b = mesh.areas * mesh.centroids[:, 0] ** 3
    seconds, (_, info) = timed(lambda: sla.cg(laplace, b, M=inverse, callback=steps.append))
    print(f"SciPy's CG with that: {len(steps)} steps in {seconds:.2f} s")

    seconds, local = timed(laplace.download)
    best = min(timed(lambda: local @ b)[0] for _ in range(3))
    error = np.linalg.norm(local @ b - laplace @ b) / np.linalg.norm(laplace @ b)
    print(
        f"a download: {seconds:.1f} s. Its product takes {1e3 * best:.0f} ms, and differs from the "
        f"server's by {error:.1e}"
    )
    return info == 0 and max(ratios) <= MOST_RATIO


def main() -> None:
    parser = argparse.ArgumentParser(prog="tools/benchmark --python", description=__doc__)
    parser.add_argument("--divisions", type=int, default=128, help="N of sphere:N")
    divisions = parser.parse_args().divisions
    flags = "--listen=127.0.0.1:0", "--device=cpu", "--log-level=error", "--exit-on-stdin-close"
    with subprocess.Popen(
        ["h2bem-server", *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as process:
        assert process.stdout is not None
        with h2bem.connect(process.stdout.readline().split()[-1], progress=False) as server:
            if not measure(server, divisions):
                raise SystemExit(f"CG has failed, or a product's ratio is above {MOST_RATIO}")


if __name__ == "__main__":
    main()
