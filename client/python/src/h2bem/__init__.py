"""Boundary element operators and solvers on an h2bem server.

with h2bem.connect("gpu-node:50051") as server:
    V = server.single_layer("part.stl", tolerance=1e-6)
    x, info = scipy.sparse.linalg.cg(V, b, M=V.preconditioner())
    local = V.download()
"""

from importlib.metadata import version

from h2bem._connect import connect
from h2bem._errors import (
    AccuracyWarning,
    CancelledError,
    DataLossError,
    Error,
    FailedPreconditionError,
    InvalidArgumentError,
    MeshWarning,
    NotFoundError,
    ResourceExhaustedError,
    ResultWarning,
    UnauthenticatedError,
    UnavailableError,
    UnimplementedError,
)
from h2bem._jobs.detached import Detached
from h2bem._jobs.dry_run import DryRun, MemoryEstimate
from h2bem._jobs.job import Job, JobStatus
from h2bem._local.matrix import Block, Cluster, Side
from h2bem._local.operator import LocalOperator, load
from h2bem._meshes.mesh import Finding, Group, Mesh
from h2bem._meshes.regions import Region
from h2bem._operator_info import OperatorInfo
from h2bem._operators.remote import ErrorEstimate, Preconditioner, RemoteOperator
from h2bem._operators.spec import OperatorOptions
from h2bem._problems.adaptive import AdaptiveSweep, Resonance, Response
from h2bem._problems.answer import Answer
from h2bem._problems.capacitance_problem import CapacitanceOptions
from h2bem._problems.field import Field, Location, sound_pressure_level
from h2bem._problems.frequency_table import FrequencyTable
from h2bem._problems.media import Medium
from h2bem._problems.posing import MeshLike
from h2bem._problems.problem import BoundaryData, ProblemOptions
from h2bem._problems.refined_mesh import RefinedMesh
from h2bem._problems.rounds import Round
from h2bem._problems.solution import Capacitance, Solution
from h2bem._problems.solver_options import SolverOptions
from h2bem._problems.sweep import Sweep
from h2bem._problems.waves import PlaneWave, PointSource, Wave
from h2bem._ranges import log_range, octave_bands
from h2bem._server import Server

__version__ = version("h2bem")

__all__ = [
    "AccuracyWarning",
    "AdaptiveSweep",
    "Answer",
    "Block",
    "BoundaryData",
    "CancelledError",
    "Capacitance",
    "CapacitanceOptions",
    "Cluster",
    "DataLossError",
    "Detached",
    "DryRun",
    "Error",
    "ErrorEstimate",
    "FailedPreconditionError",
    "Field",
    "Finding",
    "FrequencyTable",
    "Group",
    "InvalidArgumentError",
    "Job",
    "JobStatus",
    "LocalOperator",
    "Location",
    "Medium",
    "MemoryEstimate",
    "Mesh",
    "MeshLike",
    "MeshWarning",
    "NotFoundError",
    "OperatorInfo",
    "OperatorOptions",
    "PlaneWave",
    "PointSource",
    "Preconditioner",
    "ProblemOptions",
    "RefinedMesh",
    "Region",
    "RemoteOperator",
    "Resonance",
    "ResourceExhaustedError",
    "Response",
    "ResultWarning",
    "Round",
    "Server",
    "Side",
    "Solution",
    "SolverOptions",
    "Sweep",
    "UnauthenticatedError",
    "UnavailableError",
    "UnimplementedError",
    "Wave",
    "connect",
    "load",
    "log_range",
    "octave_bands",
    "sound_pressure_level",
]
