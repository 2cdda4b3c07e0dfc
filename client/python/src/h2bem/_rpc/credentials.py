import codecs
import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

import grpc

from h2bem._errors import InvalidArgumentError

FilePath: TypeAlias = str | os.PathLike[str]


def _read_text(path: FilePath) -> str:
    """Reads ASCII text, which Windows may have saved with a byte order mark, or as UTF-16."""
    data = Path(path).expanduser().read_bytes()
    is_wide = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return data.decode("utf-16" if is_wide else "utf-8-sig", errors="replace")


def _read_pem(path: FilePath | None, label: str) -> bytes | None:
    if not path:
        return None
    text = _read_text(path)
    if f"{label}-----" not in text:
        raise InvalidArgumentError(f"{path} holds no {label.lower()} in PEM form")
    if "BEGIN ENCRYPTED" in text or "Proc-Type: 4,ENCRYPTED" in text:
        raise InvalidArgumentError(
            f"{path}: the key has a passphrase; openssl pkey writes a copy without one"
        )
    return text.encode()


def read_token(path: FilePath) -> str:
    for line in map(str.strip, _read_text(path).splitlines()):
        if line and not line.startswith("#"):
            return line
    raise InvalidArgumentError(f"{path} holds no token")


def read_tls(
    authorities: FilePath | None, certificate: FilePath | None, key: FilePath | None
) -> grpc.ChannelCredentials:
    if bool(certificate) != bool(key):
        raise InvalidArgumentError(
            "a client certificate and its key go together: give both tls_cert and tls_key"
        )
    return grpc.ssl_channel_credentials(
        _read_pem(authorities, "CERTIFICATE"),
        _read_pem(key, "PRIVATE KEY"),
        _read_pem(certificate, "CERTIFICATE"),
    )


@dataclass(frozen=True)
class Credentials:
    tls: grpc.ChannelCredentials | None = None
    server_name: str | None = None
    token: str | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        token = self.token
        if token is not None and not (token and all("!" <= each <= "~" for each in token)):
            raise InvalidArgumentError("a token must be printable ASCII, without spaces")

    def likely_cause(self, code: str, message: str) -> str:
        """What to add to the message of a first call's failure. It may be nothing."""

        def says(*phrases: str) -> bool:
            return any(phrase in message.lower() for phrase in phrases)

        if code == "UNAUTHENTICATED":
            if says("certificate"):
                return "give tls_cert and tls_key"
            return "" if self.token else "give token or token_file"
        was_dropped = says("socket closed", "reset by peer", "broken pipe", "end of tcp stream")
        if self.tls is None:
            return "if the server uses TLS, give tls=True or tls_ca" if was_dropped else ""
        if says("is not in peer certificate", "hostname"):
            return "its certificate is for another name; give that as tls_server_name"
        if says("verify"):
            return "its certificate has expired, or its authority is unknown; give that as tls_ca"
        if was_dropped or says("handshake"):
            return "the server may not use TLS, or the two may not trust each other's certificates"
        return ""
