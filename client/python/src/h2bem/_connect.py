import os
from collections.abc import Iterable, Sequence

from h2bem._arguments import listed
from h2bem._errors import InvalidArgumentError
from h2bem._progress import has_viewer
from h2bem._rpc.credentials import Credentials, FilePath, read_tls, read_token
from h2bem._rpc.private_server import PrivateServer
from h2bem._rpc.replicas import Replicas
from h2bem._rpc.roster import Roster
from h2bem._server import Server


def _variable(name: str) -> str | None:
    return os.environ.get(f"H2BEM_{name}") or None


def _seconds_to_retry(given: float | None) -> float:
    text = (_variable("RETRY_FOR") or "30") if given is None else given
    try:
        if float(text) >= 0:
            return float(text)
    except ValueError:
        pass
    raise InvalidArgumentError(f"retry_for is {text!r}: it must be a number of seconds, from 0")


def connect(
    address: str | Iterable[str] | None = None,
    *,
    tls: bool | None = None,
    tls_ca: FilePath | None = None,
    tls_cert: FilePath | None = None,
    tls_key: FilePath | None = None,
    tls_server_name: str | None = None,
    token: str | None = None,
    token_file: FilePath | None = None,
    retry_for: float | None = None,
    threads: int | None = None,
    gpus: Sequence[int] | None = None,
    progress: bool | None = None,
) -> Server:
    """Connects to a running server or, without an address, starts a private one.

    What is not given comes from the command line's variables, such as H2BEM_SERVER and
    H2BEM_TLS_CA. The address "" asks for a private server whatever they say.

    Args:
        address: "HOST:PORT" or "unix:PATH". Several replicas are a list, are joined by commas, or
            share a host name.
        tls: Use TLS, and trust the system's authorities. The next four imply it.
        tls_ca: A PEM file of the authorities to trust instead.
        tls_cert: A PEM file of this client's certificate, for mutual TLS.
        tls_key: A PEM file of that certificate's key.
        tls_server_name: What the server's certificate must name, if not HOST.
        token: A bearer token. It needs TLS, unless the server is on this machine.
        token_file: A file that holds the token.
        retry_for: The seconds to wait for a lost server to come back; 30 by default.
        threads: The threads of a private server; all cores by default.
        gpus: The cards of a private server; all by default.
        progress: Whether to show progress bars; by default in terminals and notebooks.
    """
    shows_progress = has_viewer() if progress is None else progress
    if address is None:
        address = _variable("SERVER") or ""
    if address == "":
        if tls or any((tls_ca, tls_cert, tls_key, tls_server_name, token, token_file)):
            raise InvalidArgumentError("TLS and tokens are for a running server: give its address")
        return _start_private(threads, gpus, shows_progress)
    if threads is not None or gpus is not None:
        raise InvalidArgumentError("threads and gpus are for a private server: give no address")

    if token is not None and token_file:
        raise InvalidArgumentError("give token or token_file, and not both")
    token_file = token_file or _variable("TOKEN_FILE")
    if token is None and token_file:
        token = read_token(token_file)
    if tls is False and any((tls_ca, tls_cert, tls_key, tls_server_name)):
        raise InvalidArgumentError("tls is False, but settings for it are given")
    files = (
        tls_ca or _variable("TLS_CA"),
        tls_cert or _variable("TLS_CERT"),
        tls_key or _variable("TLS_KEY"),
    )
    server_name = tls_server_name or _variable("TLS_SERVER_NAME")
    if tls is None:
        is_asked_for = (_variable("TLS") or "0").lower() not in ("0", "false", "no", "off")
        tls = is_asked_for or any((*files, server_name))
    credentials = Credentials(
        read_tls(*files) if tls else None, server_name, token and token.strip()
    )
    seconds = _seconds_to_retry(retry_for)
    roster = Roster()
    roster.connect(address, credentials)
    return Server(Replicas(roster, None, seconds, shows_progress))


def _start_private(threads: int | None, gpus: Sequence[int] | None, shows_progress: bool) -> Server:
    flags = [] if threads is None else [f"--threads={threads}"]
    if gpus is not None:
        flags.append(f"--gpus={','.join(map(str, listed(gpus)))}")
    private = PrivateServer(flags)
    roster = Roster()
    try:
        roster.connect_private(private.address)
    except BaseException:
        private.close()
        raise
    return Server(Replicas(roster, private, 0, shows_progress))
