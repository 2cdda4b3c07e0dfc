"""The tests take `h2bem` and `h2bem-server` from PATH. tools/with-python puts them there."""

import itertools
import json
import os
import subprocess
import time

import numpy as np
import pytest

import h2bem


@pytest.fixture(autouse=True, scope="session")
def _no_server_of_the_caller():
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith("H2BEM_")]:
            patch.delenv(name)
        patch.setenv("MPLBACKEND", "agg")
        yield


@pytest.fixture(scope="session")
def server(_no_server_of_the_caller):
    with h2bem.connect() as connection:
        yield connection


@pytest.fixture(scope="session")
def cube():
    """The unit cube's vertices and twelve triangles."""
    vertices = np.array(list(itertools.product((0.0, 1.0), repeat=3)))
    faces = [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
    return vertices, np.array(faces)[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


@pytest.fixture
def command(tmp_path):
    """Runs h2bem in the test's folder, and gives its JSON."""

    def run(*words):
        words = ["h2bem", *map(str, words), "--json"]
        return json.loads(subprocess.check_output(words, cwd=tmp_path))

    return run


class RunningServer:
    def __init__(self, flags, address):
        self._flags = flags
        self.address = address
        self.start()

    def start(self):
        words = ["h2bem-server", f"--listen={self.address}", "--log-level=error", *self._flags]
        self._process = subprocess.Popen(
            [*words, "--exit-on-stdin-close"], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        )
        self.address = self._process.stdout.readline().decode().split()[-1]

    def kill(self):
        with self._process:
            self._process.kill()

    def list(self, kind):
        words = ["h2bem", "list", kind, f"--server={self.address}", "--json"]
        return json.loads(subprocess.check_output(words))[kind]


@pytest.fixture
def start_server():
    started = []

    def start(*flags, address="127.0.0.1:0"):
        started.append(RunningServer(flags, address))
        return started[-1]

    yield start
    for each in started:
        each.kill()


@pytest.fixture
def wait_until():
    def wait(condition):
        deadline = time.monotonic() + 120
        while not condition():
            assert time.monotonic() < deadline
            time.sleep(0.02)

    return wait


@pytest.fixture
def noise():
    random = np.random.default_rng(1)

    def draw(*shape, is_complex=False):
        real = random.standard_normal(shape)
        return real + 1j * random.standard_normal(shape) if is_complex else real

    return draw


@pytest.fixture
def error():
    """A function that gives the relative error in the 2-norm."""

    def relative(actual, expected):
        assert np.shape(actual) == np.shape(expected)
        return np.linalg.norm(actual - expected) / np.linalg.norm(expected)

    return relative
