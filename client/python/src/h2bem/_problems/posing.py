"""From the arguments of Server's methods to a mesh on the replicas, with a problem on it."""

import dataclasses
from collections.abc import Callable
from typing import TypeAlias

from h2bem._arguments import check_keywords, real
from h2bem._errors import InvalidArgumentError
from h2bem._meshes.mesh import Finding, Mesh
from h2bem._meshes.source import MeshData, Source
from h2bem._problems.capacitance_problem import CapacitanceOptions, capacitance_problem
from h2bem._problems.problem import Problem, ProblemOptions
from h2bem._problems.solver_options import SolverOptions, solver_options
from h2bem._problems.surroundings import Surroundings
from h2bem._rpc.replicas import Replicas
from h2bem.v1.mesh_service_pb2 import PlannedUse
from h2bem.v1.operator_pb2 import OperatorSpec
from h2bem.v1.problem_service_pb2 import ComputeCapacitanceRequest

MeshLike: TypeAlias = Mesh | MeshData
Unit: TypeAlias = str | float | None


def _solve_with(options: SolverOptions) -> PlannedUse:
    tolerance = real(options.get("tolerance"), "tolerance")
    return PlannedUse(operator_spec=OperatorSpec(tolerance=tolerance), solve=True)


@dataclasses.dataclass(frozen=True)
class Poser:
    replicas: Replicas
    is_dry_run: bool = False
    """A dry run must not be refused for lack of memory, since it is to say how much is lacking."""

    def place(
        self,
        mesh: MeshLike,
        unit: Unit,
        use: PlannedUse | None = None,
        is_expected: Callable[[Mesh, Finding], bool] = lambda _mesh, _finding: False,
    ) -> Mesh:
        if not isinstance(mesh, Mesh):
            source = Source.read(mesh, unit, repair=True, groups={}, surface=None)
            source = dataclasses.replace(source, use=None if self.is_dry_run else use)
            return Mesh(self.replicas, source, is_expected)
        if unit is not None:
            raise InvalidArgumentError("a Mesh has its unit already: give that to Server.mesh")
        is_ours = mesh._resource.replicas is self.replicas
        return mesh if is_ours else Mesh(self.replicas, mesh._source, is_expected)

    def problem(self, mesh: MeshLike, unit: Unit, options: ProblemOptions) -> Problem:
        surroundings = Surroundings(options)
        placed = self.place(mesh, unit, _solve_with(options), surroundings.explain)
        return Problem(placed, options, surroundings)

    def capacitance(
        self, mesh: MeshLike, unit: Unit, options: CapacitanceOptions
    ) -> tuple[Mesh, ComputeCapacitanceRequest]:
        check_keywords(options, CapacitanceOptions.__annotations__)
        surroundings = Surroundings(options)
        request = ComputeCapacitanceRequest(
            problem=capacitance_problem(options, surroundings), options=solver_options(options)
        )
        placed = self.place(mesh, unit, _solve_with(options), surroundings.explain_for_conductors)
        return placed, request
