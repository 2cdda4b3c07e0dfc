"""Which replicas there are. That changes as they restart under new addresses."""

import threading
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor

from h2bem._arguments import listed
from h2bem._errors import Error, UnavailableError, error_of, warn
from h2bem._rpc.address import list_replicas
from h2bem._rpc.credentials import Credentials
from h2bem._rpc.replica import Replica
from h2bem.v1.server_service_pb2 import GetServerInfoRequest, ServerInfo

_FIRST_GREETING_SECONDS = 10
_LATER_GREETING_SECONDS = 2


def _greet(replica: Replica, credentials: Credentials, seconds: float) -> Replica | Error:
    try:
        replica.call("ServerService/GetServerInfo", GetServerInfoRequest(), ServerInfo, seconds)
    except Error as error:
        replica.close()
        cause = credentials.likely_cause(error.code, str(error))
        return error_of(error.code, f"{error} ({cause})") if cause else error
    return replica


def _greet_all(
    addresses: Mapping[str, str | None], credentials: Credentials, seconds: float
) -> dict[str, Replica | Error]:
    replicas = [Replica(address, credentials, name) for address, name in addresses.items()]
    # Greet all at once, so that the silent ones share one wait.
    pool = ThreadPoolExecutor(max(len(replicas), 1))
    answers = list(pool.map(lambda replica: _greet(replica, credentials, seconds), replicas))
    pool.shutdown()
    return dict(zip(addresses, answers, strict=True))


class Roster:
    """Thread-safe. It has no members until it is connected."""

    def __init__(self) -> None:
        self.members: list[Replica] = []
        self._addresses: list[str] = []
        self._credentials = Credentials()
        self._listed: dict[str, str | None] = {}
        # These include the replicas that have left, which may still hold solutions.
        self._known: dict[str, Replica] = {}
        self._refreshing = threading.Lock()
        self._refreshed = time.monotonic()

    def connect(self, addresses: str | Iterable[str], credentials: Credentials) -> None:
        """Takes those that answer, and fails if none does."""
        self._addresses, self._credentials = [str(each) for each in listed(addresses)], credentials
        self._take_first(list_replicas(self._addresses))

    def connect_private(self, address: str) -> None:
        self._take_first({address: None})

    def refresh(self, after_loss: bool) -> bool:
        """Looks the names up again, greets the replicas that are new, and says whether one came.

        After a loss it greets the absent ones too, and does all that at most once a second, and
        otherwise twice a minute.
        """
        is_due = time.monotonic() - self._refreshed >= (1 if after_loss else 30)
        # If another thread is at it, a call that has a replica need not wait for that.
        if not (is_due and self._addresses and self._refreshing.acquire(blocking=False)):
            return False
        try:
            self._refreshed = time.monotonic()
            before, self._listed = self._listed, list_replicas(self._addresses, self._listed)
            strangers = {
                address: name
                for address, name in self._listed.items()
                if address not in self._known and (after_loss or address not in before)
            }
            earlier = set(self.members)
            self._take(_greet_all(strangers, self._credentials, _LATER_GREETING_SECONDS))
            return not earlier.issuperset(self.members)
        finally:
            self._refreshing.release()

    def close(self) -> None:
        for replica in list(self._known.values()):
            replica.close()

    def _take_first(self, addresses: dict[str, str | None]) -> None:
        self._listed = addresses
        answers = _greet_all(addresses, self._credentials, _FIRST_GREETING_SECONDS)
        self._take(answers)
        failures = {address: each for address, each in answers.items() if isinstance(each, Error)}
        if not self.members:
            # A refusal says more than a silence.
            why = min(failures.values(), key=lambda error: isinstance(error, UnavailableError))
            count = len(answers)
            raise (
                why if count == 1 else error_of(why.code, f"none of {count} replicas serves: {why}")
            )
        for address, error in failures.items():
            warn(f"The replica at {address} is left out: {error}", RuntimeWarning)

    def _take(self, answers: Mapping[str, Replica | Error]) -> None:
        self._known.update(
            (each.address, each) for each in answers.values() if isinstance(each, Replica)
        )
        present = [self._known[address] for address in self._listed if address in self._known]
        self.members = present or self.members
