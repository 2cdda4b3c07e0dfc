"""Makes a Solution of what the server has, and gives its warnings."""

import re
from collections.abc import Sequence

import numpy as np

from h2bem._errors import AccuracyWarning, ResultWarning, warn
from h2bem._meshes.mesh import Mesh
from h2bem._problems.calls import Lease
from h2bem._problems.downloads import download_refined_mesh, download_values
from h2bem._problems.rounds import round_of
from h2bem._problems.solution import Solution
from h2bem._rpc.replica import Replica
from h2bem._rpc.resource import Resource
from h2bem._wire import Reals, from_complex
from h2bem.v1 import solution_pb2

# The server's words for an estimate that is large, or that it could not make.
_ABOUT_THE_ESTIMATE = re.compile("estimated error|not estimated")


def _warnings(summary: solution_pb2.SolveSummary) -> tuple[str, ...]:
    if summary.converged:
        return tuple(summary.warnings)
    return (
        *summary.warnings,
        f"The solve has not converged: after {summary.iterations} steps its residual is "
        f"{summary.residual:.2g}, and its target {summary.target_residual:.2g}.",
    )


def download_solution(
    replica: Replica,
    message: solution_pb2.Solution,
    mesh: Mesh,
    resource: Resource[Lease],
    has_load_axis: bool,
) -> Solution:
    def by_load(values: Sequence[float]) -> Reals | None:
        if not values:
            return None
        return np.array(values).reshape(-1 if has_load_axis else ())[()]

    summary = message.summary
    values = download_values(replica, message, has_load_axis)
    return Solution(
        mesh=mesh,
        wavenumber=from_complex(message.wavenumber),
        frequency=message.frequency,
        exterior=message.exterior,
        quantity=values.quantity,
        arrays=values.arrays,
        spaces=values.spaces,
        converged=summary.converged,
        iterations=summary.iterations,
        residual=summary.residual,
        tolerance=summary.tolerance,
        formulation=summary.formulation,
        setup_seconds=summary.setup_seconds,
        solve_seconds=summary.solve_seconds,
        warnings=_warnings(summary),
        _resource=resource,
        _has_point_source=message.has_incident_point_source,
        radiated_power=by_load(message.power.radiated),
        absorbed_power=by_load(message.power.absorbed),
        radiation_efficiency=by_load(message.power.efficiency),
        estimated_error=summary.estimated_error if summary.HasField("estimated_error") else None,
        error_shares=values.error_shares,
        estimate_seconds=summary.estimate_seconds,
        accuracy=summary.accuracy or None,
        accuracy_reached=not summary.accuracy_missed if summary.accuracy else None,
        rounds=tuple(map(round_of, summary.rounds)),
        refined_mesh=download_refined_mesh(replica, message, has_load_axis),
    )


def announce(solution: Solution, prefix: str = "", told: set[str] | None = None) -> Solution:
    """An estimate that nobody asked for is no ResultWarning, at which scripts may stop.

    With `told`, it leaves out a warning that differs from an earlier one only in its numbers.
    """
    for warning in solution.warnings:
        if told is not None:
            kind = re.sub(r"[\d.]", "", warning)
            if kind in told:
                continue
            told.add(kind)
        is_advice = solution.accuracy is None and _ABOUT_THE_ESTIMATE.search(warning)
        warn(prefix + warning, AccuracyWarning if is_advice else ResultWarning)
    return solution
