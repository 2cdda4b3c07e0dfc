"""The connection to one server."""

import contextlib
import weakref
from collections import deque
from collections.abc import Iterator
from typing import Any, TypeVar

import grpc
from google.protobuf.message import DecodeError, Message

from h2bem._errors import (
    CancelledError,
    FailedPreconditionError,
    UnavailableError,
    error_of,
)
from h2bem._rpc.address import bypasses_proxy, is_on_this_machine, is_unix_socket
from h2bem._rpc.cancellation import current_cancellation
from h2bem._rpc.credentials import Credentials
from h2bem.v1.error_details_pb2 import BadRequest, Status

Response = TypeVar("Response", bound=Message)
# A method and its request.
Deletion = tuple[str, Message]

_DELETION_SECONDS = 2


def _open_channel(address: str, name: str | None, credentials: Credentials) -> grpc.Channel:
    options: dict[str, int | str] = {
        # A connection of its own, which shares no failures with another client in this process.
        "grpc.use_local_subchannel_pool": 1,
        "grpc.initial_reconnect_backoff_ms": 100,
        "grpc.max_reconnect_backoff_ms": 2000,
        "grpc.dns_min_time_between_resolutions_ms": 2000,
    }
    if bypasses_proxy(address, name):
        options["grpc.enable_http_proxy"] = 0
    if not is_unix_socket(address):
        # A machine that vanishes closes no connection, and a queued job can be silent for long.
        options["grpc.keepalive_time_ms"] = options["grpc.keepalive_timeout_ms"] = 30_000
        options["grpc.http2.max_pings_without_data"] = 0
    # Without a scheme, gRPC would take a host called "dns" or "xds" for one.
    target = address if is_unix_socket(address) else f"dns:///{address}"
    if credentials.tls is None:
        return grpc.insecure_channel(target, list(options.items()))
    if server_name := credentials.server_name or name:
        options["grpc.ssl_target_name_override"] = server_name
    return grpc.secure_channel(target, credentials.tls, list(options.items()))


def _serialize(message: Message) -> bytes:
    return message.SerializeToString()


def _blamed_field(error: grpc.RpcError) -> str | None:
    """None if the error's details name no field, or cannot be read."""
    metadata: Any = error.trailing_metadata() or ()
    with contextlib.suppress(DecodeError):
        status = Status.FromString(dict(metadata).get("grpc-status-details-bin", b""))
        for detail in status.details:
            if detail.type_url.endswith("/google.rpc.BadRequest"):
                for violation in BadRequest.FromString(detail.value).field_violations:
                    return violation.field
    return None


class Replica:
    """Methods are named as in "MeshService/GetMesh". Thread-safe."""

    def __init__(self, address: str, credentials: Credentials, name: str | None = None) -> None:
        """`name` is the host name that resolved to this address, and that a certificate has."""
        if credentials.token and credentials.tls is None and not is_on_this_machine(address):
            raise FailedPreconditionError(
                f"the token would travel to {address} in clear; give tls=True or tls_ca"
            )
        self.address = address
        self._litter: deque[Deletion] = deque()
        self._owners: weakref.WeakKeyDictionary[object, Deletion] = weakref.WeakKeyDictionary()
        # The token is plain metadata: gRPC drops call credentials without TLS, even on loopback.
        self._metadata = (
            (("authorization", f"Bearer {credentials.token}"),) if credentials.token else ()
        )
        self._channel = _open_channel(address, name, credentials)

    def call(
        self,
        method: str,
        request: Message | Iterator[Message],
        response: type[Response],
        timeout: float | None = None,
    ) -> Response:
        with self._start(method, request, response, timeout, is_stream=False) as call:
            result: Response = call.result()
            return result

    @contextlib.contextmanager
    def stream(
        self, method: str, request: Message | Iterator[Message], response: type[Response]
    ) -> Iterator[Iterator[Response]]:
        with self._start(method, request, response, None, is_stream=True) as call:
            yield call

    def read_all(
        self, method: str, request: Message | Iterator[Message], response: type[Response]
    ) -> list[Response]:
        """The messages of one whole stream."""
        with self.stream(method, request, response) as messages:
            return list(messages)

    def discard_with(self, owner: object, deletion: Deletion) -> None:
        """Makes a deletion due when its owner or the connection ends."""
        self._owners[owner] = deletion
        # A finalizer can run anywhere, even inside gRPC, so it must make no call.
        weakref.finalize(owner, self._litter.append, deletion).atexit = False

    def discard(self, deletion: Deletion) -> None:
        self._litter.append(deletion)
        self.clear_litter()

    def clear_litter(self) -> None:
        """Makes the deletions that are due. That is only a courtesy: a server forgets in time."""
        with contextlib.suppress(IndexError):
            while True:
                method, request = self._litter.popleft()
                # Avoid `call`, which starts a thread: Python may be exiting.
                stub: Any = self._channel.unary_unary(f"/h2bem.v1.{method}", _serialize)
                try:
                    stub(request, _DELETION_SECONDS, self._metadata)
                except grpc.RpcError as error:
                    if error.code() != grpc.StatusCode.NOT_FOUND:
                        self._litter.clear()

    def close(self) -> None:
        self._litter.extend(list(self._owners.values()))
        self.clear_litter()
        self._channel.close()

    @contextlib.contextmanager
    def _start(
        self,
        method: str,
        request: Message | Iterator[Message],
        response: type[Message],
        timeout: float | None,
        is_stream: bool,
    ) -> Iterator[Any]:
        kind = f"{'unary' if isinstance(request, Message) else 'stream'}_"
        kind += "stream" if is_stream else "unary"
        stub = getattr(self._channel, kind)(f"/h2bem.v1.{method}", _serialize, response.FromString)
        metadata: tuple[tuple[str, str], ...] = self._metadata
        if isinstance(request, Message):
            # The server makes room for a request before it reads it.
            metadata += (("h2bem-request-bytes", str(request.ByteSize())),)
        call = (stub if is_stream else stub.future)(request, timeout, metadata)
        try:
            with current_cancellation().guarding(call):
                yield call
        except grpc.FutureCancelledError:
            raise CancelledError("the call was cancelled") from None
        except grpc.RpcError as error:
            code, message = error.code(), error.details() or ""
            if code in (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED):
                raise UnavailableError(
                    f"no connection to the server at {self.address}: {message}"
                ) from None
            raise error_of(code.name, message, _blamed_field(error)) from None
