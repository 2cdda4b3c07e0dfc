"""The operator file: a block stream, message by message, with a chain of checksums."""

import os
import secrets
import struct
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO

import xxhash
from google.protobuf.message import DecodeError

from h2bem._errors import DataLossError, InvalidArgumentError, UnimplementedError
from h2bem._wire import CHUNK_BYTES
from h2bem.v1.blocks_pb2 import StreamBlocksResponse

_MAGIC = b"\x89H2BEM\r\n"
_VERSION = 1
_ALL_BITS = 0xFFFFFFFF
# The payload's length, that with all bits inverted, and the checksum.
_RECORD = struct.Struct("<IIQ")


def _read(file: BinaryIO, size: int) -> bytes:
    """Reads in parts, so that a size that the file only claims takes no memory."""
    parts = []
    while size > 0:
        parts.append(file.read(min(size, 4 * CHUNK_BYTES)))
        if not parts[-1]:
            raise DataLossError("the file is truncated")
        size -= len(parts[-1])
    return b"".join(parts)


def read_messages(file: BinaryIO) -> Iterator[StreamBlocksResponse]:
    if file.read(len(_MAGIC)) != _MAGIC:
        raise InvalidArgumentError("it is not an operator file of h2bem")
    (version,) = struct.unpack("<I", _read(file, 4))
    if version > _VERSION:
        raise UnimplementedError(f"its format has the version {version}, which needs a newer h2bem")
    if version != _VERSION:
        raise DataLossError(f"the file is damaged: its format has the version {version}")
    checksum = 0
    while True:
        length, inverted, stored = _RECORD.unpack(_read(file, _RECORD.size))
        if length ^ inverted != _ALL_BITS:
            raise DataLossError("the file is damaged: a record's length is wrong")
        payload = _read(file, length)
        checksum = xxhash.xxh64_intdigest(payload, checksum)
        if checksum != stored:
            raise DataLossError("the file is damaged: a record's checksum is wrong")
        try:
            message = StreamBlocksResponse.FromString(payload)
        except DecodeError:
            raise DataLossError("the file is damaged: a record holds no message") from None
        yield message
        if message.HasField("end"):
            break
    if file.read(1):
        raise DataLossError("the file is damaged: bytes follow its end")


def _write(file: BinaryIO, messages: Iterable[StreamBlocksResponse]) -> None:
    file.write(_MAGIC + struct.pack("<I", _VERSION))
    checksum = 0
    for message in messages:
        payload = message.SerializeToString()
        checksum = xxhash.xxh64_intdigest(payload, checksum)
        file.write(_RECORD.pack(len(payload), len(payload) ^ _ALL_BITS, checksum) + payload)


def write_messages(path: str | os.PathLike[str], messages: Iterable[StreamBlocksResponse]) -> None:
    """An earlier file stays until the new one is whole and on disk."""
    target = Path(path).expanduser().resolve()
    if target.exists() and not target.is_file():
        # A pipe or a device must not be replaced.
        with target.open("wb") as file:
            _write(file, messages)
        return
    partial = target.with_name(f".{target.name[:50]}.{secrets.token_hex(4)}")
    try:
        with partial.open("xb") as file:
            _write(file, messages)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            partial.chmod(target.stat().st_mode)
        partial.replace(target)
    except OSError as error:
        if error.filename == str(partial):
            error.filename = str(path)
        raise
    finally:
        partial.unlink(missing_ok=True)
