"""Conversions between Python's values and those of the messages."""

from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from google.protobuf.internal.enum_type_wrapper import EnumTypeWrapper
from numpy.typing import ArrayLike, NDArray

from h2bem._errors import DataLossError, InvalidArgumentError
from h2bem.v1 import common_pb2, product_pb2

Reals: TypeAlias = NDArray[np.float64]
Numbers: TypeAlias = NDArray[Any]  # Its entries are real or complex.

CHUNK_BYTES = 1 << 20

DTYPES: dict[common_pb2.ScalarType, np.dtype[Any]] = {
    common_pb2.SCALAR_TYPE_FLOAT32: np.dtype("<f4"),
    common_pb2.SCALAR_TYPE_FLOAT64: np.dtype("<f8"),
    common_pb2.SCALAR_TYPE_COMPLEX64: np.dtype("<c8"),
    common_pb2.SCALAR_TYPE_COMPLEX128: np.dtype("<c16"),
    common_pb2.SCALAR_TYPE_INT32: np.dtype("<i4"),
}
SCALAR_TYPES = {dtype: scalar_type for scalar_type, dtype in DTYPES.items()}


def as_numbers(values: ArrayLike, what: str) -> Numbers:
    """The values as an array in double precision, real or complex as they are."""
    if np.ma.is_masked(values):
        raise InvalidArgumentError(f"{what} has masked entries: fill them first")
    array = np.asarray(values)
    if array.dtype.kind not in "biufc":
        raise InvalidArgumentError(f"{what} must hold numbers, but its type is {array.dtype}")
    return array.astype("<c16" if array.dtype.kind == "c" else "<f8", copy=False)


def as_points(values: ArrayLike, what: str) -> Reals:
    """The values as a real array of the shape (..., 3)."""
    array = as_numbers(values, what)
    if array.dtype.kind == "c":
        raise InvalidArgumentError(f"{what} must be real")
    if array.shape[-1:] != (3,):
        raise InvalidArgumentError(
            f"{what} has the shape {array.shape}, but its last axis must be x, y and z"
        )
    return array


def chunks(data: bytes | NDArray[Any]) -> Iterator[bytes]:
    """Cuts data into one or more chunks for messages. An array goes in row-major order."""
    whole = (
        np.frombuffer(data, np.uint8) if isinstance(data, bytes) else data.ravel().view(np.uint8)
    )
    for first in range(0, max(len(whole), 1), CHUNK_BYTES):
        yield whole[first : first + CHUNK_BYTES].tobytes()


def join(parts: list[bytes], dtype: np.dtype[Any] | str, *shape: int) -> NDArray[Any]:
    data = bytearray().join(parts)
    expected = int(np.prod(shape)) * np.dtype(dtype).itemsize
    if len(data) != expected:
        raise DataLossError(f"the server sent {len(data)} bytes instead of {expected}")
    return np.frombuffer(data, dtype).reshape(shape)


def join_vectors(parts: list[bytes], shape: product_pb2.VectorShape, *entry: int) -> Numbers:
    """Joins the parts into an array of the shape (length, count, *entry)."""
    vectors = join(parts, DTYPES[shape.scalar_type], max(shape.count, 1), shape.length, *entry)
    return vectors.swapaxes(0, 1)


def to_complex(value: complex) -> common_pb2.Complex:
    number = complex(value)
    return common_pb2.Complex(real=number.real, imaginary=number.imag)


def from_complex(message: common_pb2.Complex) -> complex:
    """The message's number, as a float if it is real."""
    return complex(message.real, message.imaginary) if message.imaginary else message.real


def from_box(box: common_pb2.Box) -> Reals:
    return np.array([[corner.x, corner.y, corner.z] for corner in (box.low, box.high)])


def enum_word(enum: type, prefix: str, number: int) -> str:
    """The word for an enum's value: SPACE_P1_ZERO_RIM gives "p1_zero_rim"."""
    assert isinstance(enum, EnumTypeWrapper)
    is_known = number in enum.values()
    return str(enum.Name(number)).removeprefix(prefix).lower() if is_known else "unknown"


def enum_name(enum: type, prefix: str, word: str | None, what: str) -> str | None:
    """The inverse of enum_word, which also takes the hyphens of the command line."""
    assert isinstance(enum, EnumTypeWrapper)
    if word is None:
        return None
    words = [enum_word(enum, prefix, number) for number in enum.values() if number != 0]
    plain = str(word).lower().replace("-", "_")
    if plain not in words:
        raise InvalidArgumentError(f"{what} is {word!r}: it must be one of {', '.join(words)}")
    return prefix + plain.upper()


def device_name(device: str | None) -> str | None:
    return enum_name(common_pb2.Device, "DEVICE_", device, "device")
