"""The calls that download a solution's arrays, its refined mesh and its matrices."""

from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from h2bem._errors import DataLossError
from h2bem._problems.refined_mesh import RefinedMesh
from h2bem._rpc.replica import Replica
from h2bem._wire import Numbers, Reals, enum_word, join, join_vectors
from h2bem.v1 import problem_service_pb2 as pb
from h2bem.v1.operator_pb2 import Space
from h2bem.v1.solution_pb2 import Solution, SurfaceArray


class SurfaceValues(NamedTuple):
    """What a solution has on one mesh: see Solution."""

    quantity: str
    arrays: dict[str, Numbers]
    spaces: dict[str, str]
    error_shares: Reals | None


class Matrices(NamedTuple):
    """Each has the shape (conductors, columns): see Capacitance."""

    farads: Reals
    siemens: Reals | None
    farad_errors: Reals | None
    siemens_errors: Reals | None


def download_values(
    replica: Replica, solution: Solution, has_load_axis: bool, is_refined: bool = False
) -> SurfaceValues:
    def download(array: SurfaceArray, has_axis: bool) -> Numbers:
        request = pb.DownloadSolutionRequest(
            name=solution.name, array=array.name, refined=is_refined
        )
        parts = replica.read_all(
            "ProblemService/DownloadSolution", request, pb.DownloadSolutionResponse
        )
        values = join_vectors([part.values for part in parts], array.shape)
        return values if has_axis else values[:, 0]

    owner = solution.refined_mesh if is_refined else solution
    return SurfaceValues(
        owner.arrays[0].name,
        {each.name: download(each, has_load_axis) for each in owner.arrays},
        {each.name: enum_word(Space, "SPACE_", each.space) for each in owner.arrays},
        download(owner.error_shares, False) if owner.HasField("error_shares") else None,
    )


def download_refined_mesh(
    replica: Replica, solution: Solution, has_load_axis: bool
) -> RefinedMesh | None:
    if not solution.HasField("refined_mesh"):
        return None
    request = pb.DownloadRefinedMeshRequest(name=solution.name)
    parts = replica.read_all(
        "ProblemService/DownloadRefinedMesh", request, pb.DownloadRefinedMeshResponse
    )
    counts = solution.refined_mesh
    return RefinedMesh(
        join([part.vertices for part in parts], "<f8", counts.vertex_count, 3),
        join([part.triangles for part in parts], "<i4", counts.triangle_count, 3),
        join([part.source_triangles for part in parts], "<i4", counts.triangle_count),
        *download_values(replica, solution, has_load_axis, is_refined=True),
    )


def download_matrices(replica: Replica, solution: Solution) -> Matrices:
    matrix = solution.capacitance
    shape = len(matrix.conductors), len(matrix.columns or matrix.conductors)
    parts: list[Any] = [matrix]
    if matrix.needs_download:
        request = pb.DownloadCapacitanceRequest(name=solution.name)
        parts = replica.read_all(
            "ProblemService/DownloadCapacitance", request, pb.DownloadCapacitanceResponse
        )

    def entries(field: str) -> Reals:
        values = np.fromiter(chain.from_iterable(getattr(part, field) for part in parts), float)
        if values.size != shape[0] * shape[1]:
            raise DataLossError(f"the server sent {values.size} {field} for the shape {shape}")
        return values.reshape(shape)

    has_errors = solution.summary.HasField("estimated_error")
    return Matrices(
        entries("farads"),
        entries("siemens") if matrix.has_conductances else None,
        entries("farad_errors") if has_errors else None,
        entries("siemens_errors") if has_errors and matrix.has_conductances else None,
    )
