import contextlib
from collections.abc import Callable
from typing import Generic, TypeVar

from h2bem._errors import NotFoundError
from h2bem._rpc.replica import Replica
from h2bem._rpc.replicas import Replicas
from h2bem._rpc.roster import Roster

Description = TypeVar("Description")
Result = TypeVar("Result")


class Resource(Generic[Description]):
    """A mesh, an operator or a solution. It is made again on any replica that lacks it."""

    def __init__(
        self,
        replicas: Replicas,
        key: int,
        create: Callable[[Replica], Description],
        home: Replica | None = None,
    ) -> None:
        self.replicas = replicas
        self.key = key
        self._create = create
        self._home = home
        self.prepare: Callable[[Replica, Description], object] | None = None
        """A function that runs on each copy that is made from now on."""
        self._copies: dict[Replica, Description] = {}

    def add_copy(self, replica: Replica, description: Description) -> None:
        """Notes a copy that another call has made."""
        self._copies[replica] = description

    def use_on(self, replica: Replica, work: Callable[[Replica, Description], Result]) -> Result:
        known = self._copies.get(replica)
        if known is not None:
            # A restart or another client may have removed it.
            with contextlib.suppress(NotFoundError):
                return work(replica, known)
        made = self._create(replica)
        if self.prepare is not None:
            self.prepare(replica, made)
        self._copies[replica] = made
        return work(replica, made)

    def use(self, work: Callable[[Replica, Description], Result]) -> Result:
        """Runs `work` on a replica that has the resource, first on the one that served it last."""

        def attempt(replica: Replica) -> Result:
            result = self.use_on(replica, work)
            self._home = replica
            return result

        return self.replicas.run(self.key, attempt, self._home)

    def describe(self) -> Description:
        return self.use(lambda _, description: description)

    def __reduce__(self) -> tuple[object, ...]:
        """What holds it can be pickled, and comes back without a connection."""
        return _disconnected, (self.key,)

    def __deepcopy__(self, memo: object) -> "Resource[Description]":
        return self

    def release(self, delete: Callable[[Replica, Description], None]) -> None:
        """Deletes it from the replica that served it last. Its next use makes it again."""

        def attempt(replica: Replica) -> None:
            if replica in self._copies:
                delete(replica, self._copies[replica])

        self.replicas.run(self.key, attempt, self._home)
        self._copies = {}


def _disconnected(key: int) -> Resource[None]:
    return Resource(Replicas(Roster(), None, 0, shows_progress=False), key, lambda _: None)
