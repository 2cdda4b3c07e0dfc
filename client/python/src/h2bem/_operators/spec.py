import math
from collections.abc import Mapping
from typing import Any, TypedDict

from h2bem._arguments import check_keywords, number, real, whole
from h2bem._errors import InvalidArgumentError
from h2bem._units import SOUND_SPEED, hertz
from h2bem._wire import device_name, enum_name, to_complex
from h2bem.v1 import operator_pb2 as pb


class OperatorOptions(TypedDict, total=False):
    """See Server.operator."""

    wavenumber: complex | None
    frequency: float | str | None
    sound_speed: float | None
    tolerance: float | None
    space: str | None
    trial_space: str | None
    device: str | None
    expert: Mapping[str, float] | None
    form: str | None


def _terms(terms: str | Mapping[str, complex]) -> list[pb.OperatorTerm]:
    weights = {terms: 1} if isinstance(terms, str) else terms
    if not isinstance(weights, Mapping):
        raise InvalidArgumentError('terms must be a kind, or a dict such as {"mass": 0.5}')
    return [
        pb.OperatorTerm(
            kind=enum_name(pb.OperatorKind, "OPERATOR_KIND_", word, "the operator's kind"),
            weight=to_complex(number(weight, f"the weight of {word}")),
        )
        for word, weight in weights.items()
    ]


def _expert_options(values: Mapping[str, object]) -> pb.ExpertOptions:
    fields = pb.ExpertOptions.DESCRIPTOR.fields_by_name
    check_keywords(values, list(fields))
    checked: dict[str, Any] = {
        name: (real if fields[name].type == fields[name].TYPE_DOUBLE else whole)(value, name)
        for name, value in values.items()
    }
    return pb.ExpertOptions(**checked)


def _wavenumber(options: OperatorOptions) -> complex | None:
    given, speed = options.get("frequency"), real(options.get("sound_speed"), "sound_speed")
    frequency = hertz(given) if isinstance(given, str) else real(given, "frequency")
    if frequency is None:
        if speed is not None:
            raise InvalidArgumentError("sound_speed needs a frequency")
        return options.get("wavenumber")
    if options.get("wavenumber") is not None:
        raise InvalidArgumentError("give a wavenumber or a frequency, and not both")
    if not 0 <= frequency < math.inf:
        raise InvalidArgumentError(f"frequency is {frequency}: it must be finite and not negative")
    if speed is not None and not 0 < speed < math.inf:
        raise InvalidArgumentError(f"sound_speed is {speed}: it must be finite and positive")
    # This is the server's own order of operations, so that a solve finds the same operator.
    return 2 * math.pi / (speed or SOUND_SPEED) * frequency


def operator_spec(terms: str | Mapping[str, complex], options: OperatorOptions) -> pb.OperatorSpec:
    """The spec without its mesh. The server makes one term of weight 1 into a plain kind."""
    check_keywords(options, OperatorOptions.__annotations__)
    wavenumber = _wavenumber(options)
    return pb.OperatorSpec(
        kind=pb.OPERATOR_KIND_SUM,
        terms=_terms(terms),
        wavenumber=None if wavenumber is None else to_complex(number(wavenumber, "wavenumber")),
        row_space=enum_name(pb.Space, "SPACE_", options.get("space"), "space"),
        column_space=enum_name(pb.Space, "SPACE_", options.get("trial_space"), "trial_space"),
        tolerance=real(options.get("tolerance"), "tolerance"),
        device=device_name(options.get("device")),
        expert_options=_expert_options(options.get("expert") or {}),
        form=enum_name(pb.OperatorForm, "OPERATOR_FORM_", options.get("form"), "form"),
    )
