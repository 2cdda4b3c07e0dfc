"""What the tests share. tools/test-deploy puts the programs under test on PATH."""

import contextlib
import os
import select
import socket
import subprocess
import tempfile
import unittest
from collections.abc import Iterator, Mapping
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
DEPLOY = ROOT / "deploy"
PATIENCE_SECONDS = 120

Outcome = subprocess.CompletedProcess[str]


def environment(variables: Mapping[str, str] | None) -> dict[str, str]:
    """Passes on only the caller's PATH and HOME, so that no test reaches the caller's server."""
    return {name: os.environ[name] for name in ("PATH", "HOME")} | dict(variables or {})


def attempt(
    *command: str | Path, variables: Mapping[str, str] | None = None, folder: Path | None = None
) -> Outcome:
    return subprocess.run(
        command,
        env=environment(variables),
        cwd=folder,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        timeout=PATIENCE_SECONDS,
        check=False,
    )


def run(
    *command: str | Path, variables: Mapping[str, str] | None = None, folder: Path | None = None
) -> str:
    """The output of a command that has to succeed."""
    outcome = attempt(*command, variables=variables, folder=folder)
    if outcome.returncode != 0:
        raise AssertionError(
            f"{command[0]} exited with {outcome.returncode}:\n{outcome.stdout}{outcome.stderr}"
        )
    return outcome.stdout


def free_address() -> str:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return f"127.0.0.1:{listener.getsockname()[1]}"


@contextlib.contextmanager
def server(variables: Mapping[str, str]) -> Iterator[str]:
    """Runs h2bem-server on a free port of loopback, and gives its address. It must stop cleanly."""
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(
            ["h2bem-server", "--listen=127.0.0.1:0"],
            env=environment(variables),
            stdout=subprocess.PIPE,
            stderr=log,
            text=True,
        ) as process,
    ):
        try:
            assert process.stdout
            ready, _, _ = select.select([process.stdout], [], [], PATIENCE_SECONDS)
            line = process.stdout.readline() if ready else ""
            if not line.startswith("listening on "):
                log.seek(0)
                raise AssertionError(f"the server did not start:\n{log.read()}")
            yield line.split()[-1]
            process.terminate()
            if status := process.wait(PATIENCE_SECONDS):
                raise AssertionError(f"the server exited with {status}")
        finally:
            process.kill()


class FolderTest(unittest.TestCase):
    """Gives each case an empty folder."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def assert_refused(self, outcome: Outcome, words: str) -> None:
        self.assertNotEqual(outcome.returncode, 0)
        self.assertIn(words, outcome.stdout + outcome.stderr)
