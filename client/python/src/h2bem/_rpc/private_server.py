"""A server of our own, on a Unix socket. It ends when its standard input does, so never later than
this process."""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

from h2bem._errors import NotFoundError, UnavailableError

_PROGRAM = "h2bem-server"
_EXIT_SECONDS = 2

_HOW_TO_INSTALL = (
    f"{_PROGRAM} is neither beside Python nor on PATH. On Debian 12, install h2bem's package "
    "(deploy/build-package makes it), or build it in a checkout with `tools/run --version` and set "
    f"H2BEM_SERVER_BINARY to bazel-bin/server/{_PROGRAM}. "
    'Or use a running server: h2bem.connect("HOST:PORT").'
)


def find_server_binary() -> str:
    if chosen := os.environ.get("H2BEM_SERVER_BINARY"):
        # Falling back would run a server that the user did not ask for.
        if not (Path(chosen).is_file() and os.access(chosen, os.X_OK)):
            raise NotFoundError(f"H2BEM_SERVER_BINARY is {chosen}, which is not an executable file")
        return str(Path(chosen).absolute())
    folders = [Path(sys.executable).parent]
    # An editable install lies in its checkout.
    package = Path(__file__).resolve().parents[1]
    if package.match("client/python/src/h2bem"):
        folders.append(package.parents[3] / "bazel-bin/server")
    found = shutil.which(_PROGRAM, path=os.pathsep.join(map(str, folders))) or shutil.which(
        _PROGRAM
    )
    if found is None:
        raise NotFoundError(_HOW_TO_INSTALL)
    return found


def _make_socket_folder() -> str:
    # A socket's path is short, and gRPC reads it as a URI, where % ? and # have meanings.
    parent = tempfile.gettempdir()
    is_plain = re.fullmatch(r"/(?!/)[\w/.-]{0,80}", parent, re.ASCII)
    return tempfile.mkdtemp(prefix="h2bem-", dir=parent if is_plain else "/tmp")


class PrivateServer:
    def __init__(self, flags: Sequence[str]) -> None:
        self._binary = find_server_binary()
        with contextlib.ExitStack() as stack:
            folder = _make_socket_folder()
            stack.callback(shutil.rmtree, folder, ignore_errors=True)
            self._log = stack.enter_context(tempfile.TemporaryFile("a+b"))
            self.address = f"unix:{folder}/socket"
            own_flags = ["--exit-on-stdin-close", "--log-level=error", f"--listen={self.address}"]
            # It gets a session of its own, so that Ctrl-C reaches only Python.
            self._process = stack.enter_context(
                subprocess.Popen(
                    [self._binary, *own_flags, *flags],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=self._log,
                    start_new_session=True,
                )
            )
            stack.callback(self._end_process)
            if not any(line.startswith(b"listening on ") for line in self._process.stdout or ()):
                self.check_alive()
                raise UnavailableError(f"the private server {self._binary} did not start to listen")
            self._resources = stack.pop_all()

    def check_alive(self) -> None:
        """Waits a moment for the server to exit. If it does, raises its last output as an error."""
        try:
            status = self._process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            return
        end = f"exited with status {status}" if status >= 0 else f"was killed by signal {-status}"
        if status == -signal.SIGKILL:
            end += ", perhaps for lack of memory"
        self._log.seek(0)
        words = self._log.read()[-2000:].decode(errors="replace").strip()
        raise UnavailableError(f"the private server {self._binary} {end}: {words}".rstrip(": "))

    def _end_process(self) -> None:
        if self._process.stdin is not None:
            self._process.stdin.close()
        try:
            self._process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self._process.kill()

    def close(self) -> None:
        self._resources.close()
