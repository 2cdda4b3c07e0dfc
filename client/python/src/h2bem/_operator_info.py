from collections.abc import Mapping
from dataclasses import dataclass

from h2bem._wire import enum_word, from_complex
from h2bem.v1 import operator_pb2


@dataclass(frozen=True)
class OperatorInfo:
    """What an operator is, and how its assembly went."""

    name: str
    """The name that `h2bem list` shows."""
    terms: Mapping[str, complex]
    """The weight of each kind, such as {"single_layer": 1}."""
    wavenumber: complex
    space: str
    trial_space: str
    tolerance: float
    symmetric: bool
    """Whether A = Aᵀ, without conjugation, and only half of it is kept."""
    bytes: int
    """The memory that the operator takes in the server."""
    device: str
    assembly_seconds: float
    max_rank: int
    mean_rank: float
    warnings: tuple[str, ...]
    wave_levels: int = 0
    """The levels of its plane waves, or 0 if it has blocks alone."""


def operator_info(message: operator_pb2.Operator) -> OperatorInfo:
    def kind(number: int) -> str:
        return enum_word(operator_pb2.OperatorKind, "OPERATOR_KIND_", number)

    spec, summary = message.spec, message.summary
    terms = {
        kind(term.kind): from_complex(term.weight) if term.HasField("weight") else 1
        for term in spec.terms
    }
    return OperatorInfo(
        name=message.name,
        terms=terms or {kind(spec.kind): 1},
        wavenumber=from_complex(spec.wavenumber),
        space=enum_word(operator_pb2.Space, "SPACE_", spec.row_space),
        trial_space=enum_word(operator_pb2.Space, "SPACE_", spec.column_space),
        tolerance=spec.tolerance,
        symmetric=message.symmetric,
        bytes=message.size_bytes,
        device=summary.device,
        assembly_seconds=summary.total_seconds,
        max_rank=summary.max_rank,
        mean_rank=summary.mean_rank,
        warnings=tuple(summary.warnings),
        wave_levels=summary.wave_level_count,
    )
