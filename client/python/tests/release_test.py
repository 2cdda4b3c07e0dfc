"""What the first release wrote, and what was written against it, still works."""

import hashlib
from pathlib import Path

import numpy as np
import pytest

import h2bem

ROOT = Path(__file__).parents[3]


# Beside each file is that release's product of it with x[i] = cos(i).
@pytest.mark.parametrize("name", ["single_layer", "adjoint_double_layer", "hypersingular"])
def test_its_operator_files_give_its_products(server, command, tmp_path, error, name):
    path = ROOT / "client/local/samples/version_1" / f"{name}.h2op"
    expected = np.load(path.with_suffix(".npy"))
    local = h2bem.load(path)
    x = np.cos(np.arange(local.shape[1]))
    assert error(local @ x, expected) < 1e-12
    assert error(server.upload(path) @ x, expected) < 1e-12
    np.save(tmp_path / "x.npy", x)
    command("apply", path, "--in=x.npy", "--out=y.npy")
    assert error(np.load(tmp_path / "y.npy"), expected) < 1e-12


def test_its_cpp_example_is_unchanged():
    """tests/example_test.cc builds and runs it, and so holds the C++ client to that release."""
    digest = hashlib.sha256((ROOT / "examples/capacitance.cc").read_bytes()).hexdigest()
    assert digest == "6522f826eaf1a4da6b25213af09b9cfa49798d50f3b5653083c18ab25af554da"
