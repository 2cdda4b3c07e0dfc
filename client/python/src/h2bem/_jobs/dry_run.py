from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from h2bem._meshes.mesh import Mesh
from h2bem._operators.spec import OperatorOptions, operator_spec
from h2bem._problems.calls import estimate_memory
from h2bem._problems.capacitance_problem import CapacitanceOptions
from h2bem._problems.posing import MeshLike, Poser, Unit
from h2bem._problems.problem import ProblemOptions
from h2bem._problems.requests import (
    adaptive_options,
    list_steps,
    one_step,
    request_for_sizes,
    whole_request,
)
from h2bem._rpc.replica import Replica
from h2bem.v1 import common_pb2, mesh_service_pb2
from h2bem.v1.operator_service_pb2 import EstimateOperatorRequest
from h2bem.v1.problem_service_pb2 import ComputeCapacitanceRequest, SolveRequest

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class MemoryEstimate:
    """What a job would need of its server."""

    peak_bytes: int
    operator_bytes: int
    available_bytes: int
    """What the server could give it now."""
    capacity_bytes: int
    """What the server could ever give it."""

    @property
    def verdict(self) -> str:
        """Whether it would "run", "wait" for memory, or be "refused"."""
        if self.peak_bytes > self.capacity_bytes:
            return "refused"
        return "wait" if self.peak_bytes > self.available_bytes else "run"


def _estimate(message: common_pb2.MemoryEstimate) -> MemoryEstimate:
    return MemoryEstimate(
        message.peak_bytes, message.operator_bytes, message.available_bytes, message.capacity_bytes
    )


def _of_problem(mesh: Mesh, request: SolveRequest | ComputeCapacitanceRequest) -> MemoryEstimate:
    if isinstance(request, SolveRequest):
        request.field_points = max(len(request.answer.points), len(request.answer.directions)) // 24
        # The server keeps all solutions of a Sweep, as it does those of a detached one.
        request.detached = True
    return _estimate(estimate_memory(mesh, request))


class DryRun:
    """Server.dry_run: each method says what that of Server would need, and starts no job."""

    def __init__(self, poser: Poser) -> None:
        self._poser = poser

    def operator(
        self,
        mesh: MeshLike,
        terms: str | Mapping[str, complex],
        *,
        unit: Unit = None,
        **options: Unpack[OperatorOptions],
    ) -> MemoryEstimate:
        request = EstimateOperatorRequest(spec=operator_spec(terms, options))

        def ask(replica: Replica, held: mesh_service_pb2.Mesh) -> common_pb2.MemoryEstimate:
            request.spec.mesh = held.name
            method = "OperatorService/EstimateOperator"
            return replica.call(method, request, common_pb2.MemoryEstimate)

        return _estimate(self._poser.place(mesh, unit)._resource.use(ask))

    def solve(
        self,
        mesh: MeshLike,
        *,
        wavenumber: complex | None = None,
        frequency: float | str | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> MemoryEstimate:
        step = one_step(wavenumber, frequency)
        problem = self._poser.problem(mesh, unit, options)
        return _of_problem(problem.mesh, whole_request(problem, [step]))

    def sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> MemoryEstimate:
        """The largest step, with the solutions of all others."""
        steps = list_steps(wavenumbers, frequencies)
        problem = self._poser.problem(mesh, unit, options)
        return _of_problem(problem.mesh, request_for_sizes(problem, steps))

    def adaptive_sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        interpolation_tolerance: float | None = None,
        max_solves: int | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> MemoryEstimate:
        """The largest step, with as many solutions as `max_solves` allows."""
        steps = list_steps(wavenumbers, frequencies)
        adaptive = adaptive_options(interpolation_tolerance, max_solves)
        problem = self._poser.problem(mesh, unit, options)
        return _of_problem(problem.mesh, whole_request(problem, steps, adaptive))

    def capacitance(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[CapacitanceOptions]
    ) -> MemoryEstimate:
        return _of_problem(*self._poser.capacitance(mesh, unit, options))
