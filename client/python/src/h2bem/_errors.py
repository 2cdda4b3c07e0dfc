"""Exceptions, one for each of the server's status codes, and warnings."""

import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from types import FrameType
from typing import Any


class Error(Exception):
    """A failure of the server, the connection or a file. `code` is the name of its gRPC status."""

    code = "UNKNOWN"
    field: str | None = None
    """The path of the request's field that the server blames, such as "options.residual"."""
    finished: Sequence[Any] = ()
    """If a sweep has failed, a Sweep of the steps before the one that failed."""


class InvalidArgumentError(Error, ValueError):
    """Bad input. The message names the value and the rule."""

    code = "INVALID_ARGUMENT"


class NotFoundError(Error, LookupError):
    """The server has no such resource, or there is no server program to start."""

    code = "NOT_FOUND"


class FailedPreconditionError(Error):
    """The request is sound, but cannot be met as things stand: there is no usable GPU, say."""

    code = "FAILED_PRECONDITION"


class ResourceExhaustedError(Error):
    """The server lacks memory or disk, or one of its limits is reached."""

    code = "RESOURCE_EXHAUSTED"


class UnauthenticatedError(Error, PermissionError):
    """The token or the client's certificate is missing or wrong."""

    code = "UNAUTHENTICATED"


class UnavailableError(Error, ConnectionError):
    """No server answers."""

    code = "UNAVAILABLE"


class CancelledError(Error):
    """The job or the call was cancelled."""

    code = "CANCELLED"


class DataLossError(Error):
    """An operator is damaged or incomplete."""

    code = "DATA_LOSS"


class UnimplementedError(Error):
    """A file or a request needs a newer release of h2bem."""

    code = "UNIMPLEMENTED"


class MeshWarning(UserWarning):
    """What reading and checking a mesh has skipped, repaired or found."""


class ResultWarning(UserWarning):
    """A result may be wrong or incomplete: a solve has not converged, say."""


class AccuracyWarning(UserWarning):
    """No accuracy was asked for, and the estimated error is above 1% or could not be found."""


_BY_CODE = {kind.code: kind for kind in Error.__subclasses__()}


def error_of(code: str, message: str, field: str | None = None) -> Error:
    error = _BY_CODE.get(code, Error)(message)
    error.code = code
    error.field = field or None
    return error


def warn(message: str, category: type[Warning]) -> None:
    """Warns, and attributes the warning to the first line outside this package."""
    package = Path(__file__).parent
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and Path(frame.f_code.co_filename).is_relative_to(package):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
