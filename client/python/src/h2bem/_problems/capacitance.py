"""Computes a capacitance, and fetches its matrices."""

from h2bem._meshes.mesh import Mesh
from h2bem._problems import calls
from h2bem._problems.solution import Capacitance, announce, fetch
from h2bem.v1.problem_service_pb2 import ComputeCapacitanceRequest


def compute(mesh: Mesh, request: ComputeCapacitanceRequest) -> Capacitance:
    resource = calls.compute_capacitance(mesh, request)
    solution, message = fetch(mesh, resource, has_load_axis=True)
    farads, siemens = resource.use(calls.download_capacitance)
    matrix = message.capacitance
    conductors = tuple(matrix.conductors)
    columns = tuple(conductors[row] for row in matrix.columns)
    return Capacitance(farads, conductors, announce(solution), columns, siemens, matrix.frequency)
