from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from h2bem._errors import UnavailableError
from h2bem._rpc.replica import Replica
from h2bem._rpc.replicas import Replicas
from h2bem._rpc.resource import Resource

Result = TypeVar("Result")


@dataclass(frozen=True)
class Holder:
    """The one replica that has a detached job and its results. No other can step in for it."""

    replicas: Replicas
    address: str
    name: str

    @staticmethod
    def require(replica: Replica, address: str, name: str) -> None:
        if replica.address != address:
            raise UnavailableError(f"no connection to the server at {address}, which has {name}")

    def run(self, work: Callable[[Replica], Result]) -> Result:
        """Waits for the replica if it is lost, so `work` must be safe to repeat."""
        return self.replicas.run(0, self._only_there(work), self._member())

    def resource(self, look_up: Callable[[Replica], Result]) -> Resource[Result]:
        return Resource(self.replicas, 0, self._only_there(look_up), self._member())

    def _member(self) -> Replica | None:
        return next((each for each in self.replicas.members if each.address == self.address), None)

    def _only_there(self, work: Callable[[Replica], Result]) -> Callable[[Replica], Result]:
        def checked(replica: Replica) -> Result:
            self.require(replica, self.address, self.name)
            return work(replica)

        return checked
