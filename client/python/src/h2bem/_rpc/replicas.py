"""Servers that know nothing of each other, used as one.

Work has a key, and goes to the replica whose address hashes highest with it, as in the C++ client.
So clients agree without talking, and a replica's death moves only its own work.
"""

import os
import threading
import time
import weakref
from collections.abc import Callable
from typing import TypeVar

import xxhash

from h2bem._errors import CancelledError, FailedPreconditionError, UnavailableError
from h2bem._progress import Bar
from h2bem._rpc.cancellation import current_cancellation
from h2bem._rpc.private_server import PrivateServer
from h2bem._rpc.replica import Replica
from h2bem._rpc.roster import Roster

Result = TypeVar("Result")

# The work itself may be what kills a server.
_MOST_OUTAGES = 10


class Replicas:
    """Thread-safe."""

    def __init__(
        self,
        roster: Roster,
        private: PrivateServer | None,
        retry_for: float,
        shows_progress: bool,
    ) -> None:
        self._roster = roster
        self._private = private
        self._retry_for = retry_for
        self._shows_progress = shows_progress
        self._process = os.getpid()
        # It also runs when Python exits, or once nothing refers to the connection.
        self._finalizer = weakref.finalize(self, _close, roster, private, self._process)

    @property
    def members(self) -> list[Replica]:
        return self._roster.members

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
        outages, outage_start, pause = 0, 0.0, 0.0
        while True:
            self.check_open()
            self._roster.refresh(after_loss=False)
            attempt_start = time.monotonic()
            has_newcomer = False
            # A replica that its host name no longer resolves to may still have the resources.
            order = [each for each in self.ranked(key) if each is not first]
            for replica in order if first is None else [first, *order]:
                try:
                    replica.clear_litter()
                    return work(replica)
                except UnavailableError as error:
                    failure = error
                has_newcomer |= self._roster.refresh(after_loss=True)
            if has_newcomer:
                continue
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

    def check_open(self) -> None:
        if not (self.members and self._finalizer.alive):
            raise FailedPreconditionError(
                "the connection to the server is closed, or was left behind by pickling. Fields "
                "and remote products need it, so do those inside the `with` block"
            )
        if os.getpid() != self._process:
            raise FailedPreconditionError("a connection does not survive a fork: connect again")

    def close(self) -> None:
        self._finalizer()


def _close(roster: Roster, private: PrivateServer | None, process: int) -> None:
    if os.getpid() != process:
        return
    try:
        roster.close()
    finally:
        if private is not None:
            private.close()
