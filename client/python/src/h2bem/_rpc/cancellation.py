import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

import grpc


class Cancellation:
    """Ends the calls of other threads, which Ctrl-C does not reach."""

    def __init__(self) -> None:
        self.happened = threading.Event()
        self._lock = threading.Lock()
        self._calls: set[grpc.Future[object]] = set()

    def cancel(self) -> None:
        with self._lock:
            self.happened.set()
            for call in self._calls:
                call.cancel()

    def adopt_thread(self) -> None:
        _current.set(self)

    @contextmanager
    def guarding(self, call: "grpc.Future[object]") -> Iterator[None]:
        """The call ends with the block, and with it any job that has no other client."""
        try:
            with self._lock:
                self._calls.add(call)
                if self.happened.is_set():
                    call.cancel()
            yield
        finally:
            call.cancel()
            with self._lock:
                self._calls.discard(call)


_current: ContextVar[Cancellation] = ContextVar("cancellation")


def current_cancellation() -> Cancellation:
    return _current.get(None) or Cancellation()
