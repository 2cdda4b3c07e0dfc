"""Servers that know nothing of each other, used as one.

Work has a key, and goes to the replica whose address hashes highest with it, as in the C++ client.
So clients agree without talking, and a replica's death moves only its own work.
"""

import os
import threading
import time
import weakref
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import xxhash

from h2bem._errors import (
    CancelledError,
    Error,
    FailedPreconditionError,
    UnavailableError,
    error_of,
    warn,
)
from h2bem._progress import Bar
from h2bem._rpc.cancellation import current_cancellation
from h2bem._rpc.credentials import Credentials
from h2bem._rpc.private_server import PrivateServer
from h2bem._rpc.replica import Replica
from h2bem.v1.server_service_pb2 import GetServerInfoRequest, ServerInfo

Result = TypeVar("Result")

_GREETING_SECONDS = 10
# The work itself may be what kills a server.
_MOST_OUTAGES = 10


def _greet(replica: Replica, credentials: Credentials) -> Error | None:
    try:
        request = GetServerInfoRequest()
        replica.call("ServerService/GetServerInfo", request, ServerInfo, _GREETING_SECONDS)
    except Error as error:
        replica.close()
        cause = credentials.likely_cause(error.code, str(error))
        return error_of(error.code, f"{error} ({cause})") if cause else error
    return None


def reach(addresses: Mapping[str, str | None], credentials: Credentials) -> list[Replica]:
    """Those that answer, and at least one."""
    replicas = [Replica(address, credentials, name) for address, name in addresses.items()]
    # All at once, so that the silent ones share one wait.
    pool = ThreadPoolExecutor(len(replicas))
    errors = list(pool.map(lambda replica: _greet(replica, credentials), replicas))
    pool.shutdown()
    failures = {each: error for each, error in zip(replicas, errors, strict=True) if error}
    if len(failures) == len(replicas):
        # A refusal says more than a silence.
        why = min(failures.values(), key=lambda error: isinstance(error, UnavailableError))
        count = len(replicas)
        raise why if count == 1 else error_of(why.code, f"none of {count} replicas serves: {why}")
    for replica, error in failures.items():
        warn(f"The replica at {replica.address} is left out: {error}", RuntimeWarning)
    return [each for each in replicas if each not in failures]


class Replicas:
    """Thread-safe."""

    def __init__(
        self,
        members: list[Replica],
        private: PrivateServer | None,
        retry_for: float,
        shows_progress: bool,
    ) -> None:
        self.members = members
        self._private = private
        self._retry_for = retry_for
        self._shows_progress = shows_progress
        self._process = os.getpid()
        # It also runs when Python exits, or once nothing refers to the connection.
        self._finalizer = weakref.finalize(self, _close, members, private, self._process)

    def bar(self, title: str) -> Bar:
        # Other threads' bars would fight for the line.
        is_main = threading.current_thread() is threading.main_thread()
        return Bar(title, self._shows_progress and is_main)

    def ranked(self, key: int) -> list[Replica]:
        def weight(replica: Replica) -> int:
            return xxhash.xxh3_64_intdigest(replica.address.encode(), key)

        return sorted(self.members, key=weight, reverse=True)

    def run(
        self, key: int, work: Callable[[Replica], Result], first: Replica | None = None
    ) -> Result:
        """Tries the replicas in the key's order, and then waits for one to come back.

        `work` must be safe to repeat, and create what it needs.
        """
        order = sorted(self.ranked(key), key=lambda replica: replica is not first)
        outages, outage_start, pause = 0, 0.0, 0.0
        while True:
            self._check_open()
            attempt_start = time.monotonic()
            for replica in order:
                try:
                    replica.clear_litter()
                    return work(replica)
                except UnavailableError as error:
                    failure = error
            # Nothing comes between a client and its private server, so a lost one has died.
            if self._private is not None:
                self._private.check_alive()
                raise failure
            now = time.monotonic()
            # A refusal is quick, so an attempt that took long had reached a server.
            if outages == 0 or now - attempt_start > self._retry_for:
                outages, outage_start, pause = outages + 1, now, 0.1
            left = outage_start + self._retry_for - now
            if left <= 0 or outages > _MOST_OUTAGES:
                raise failure
            if current_cancellation().happened.wait(min(pause, left)):
                raise CancelledError("the call was cancelled")
            pause = min(2 * pause, 3.2)

    def _check_open(self) -> None:
        if not (self.members and self._finalizer.alive):
            raise FailedPreconditionError(
                "the connection to the server is closed, or was left behind by pickling. Fields "
                "and remote products need it, so do those inside the `with` block"
            )
        if os.getpid() != self._process:
            raise FailedPreconditionError("a connection does not survive a fork: connect again")

    def close(self) -> None:
        self._finalizer()


def _close(members: list[Replica], private: PrivateServer | None, process: int) -> None:
    if os.getpid() != process:
        return
    try:
        for replica in members:
            replica.close()
    finally:
        if private is not None:
            private.close()
