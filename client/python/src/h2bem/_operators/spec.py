from collections.abc import Mapping
from typing import Any, TypedDict

from h2bem._errors import InvalidArgumentError
from h2bem._wire import device_name, enum_name, to_complex
from h2bem.v1 import operator_pb2 as pb


class OperatorOptions(TypedDict, total=False):
    """See Server.operator."""

    wavenumber: complex
    tolerance: float | None
    space: str | None
    trial_space: str | None
    device: str | None
    expert: Mapping[str, float] | None


def _kind(word: str) -> str | None:
    return enum_name(pb.OperatorKind, "OPERATOR_KIND_", word, "the operator's kind")


def _expert_options(values: Mapping[str, Any]) -> pb.ExpertOptions:
    known = pb.ExpertOptions.DESCRIPTOR.fields_by_name
    for name in values:
        if name not in known:
            raise InvalidArgumentError(f"expert has {name!r}: it takes {', '.join(known)}")
    return pb.ExpertOptions(**values)


def operator_spec(
    terms: str | Mapping[str, complex],
    *,
    wavenumber: complex = 0,
    tolerance: float | None = None,
    space: str | None = None,
    trial_space: str | None = None,
    device: str | None = None,
    expert: Mapping[str, float] | None = None,
) -> pb.OperatorSpec:
    """All but its mesh. The server makes one term of weight 1 into a plain kind."""
    weights = {terms: 1} if isinstance(terms, str) else terms
    return pb.OperatorSpec(
        kind=pb.OPERATOR_KIND_SUM,
        terms=[
            pb.OperatorTerm(kind=_kind(word), weight=to_complex(weight))
            for word, weight in weights.items()
        ],
        wavenumber=to_complex(wavenumber),
        row_space=enum_name(pb.Space, "SPACE_", space, "space"),
        column_space=enum_name(pb.Space, "SPACE_", trial_space, "trial_space"),
        tolerance=tolerance,
        device=device_name(device),
        expert_options=_expert_options(expert or {}),
    )
