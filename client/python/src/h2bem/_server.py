from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from h2bem._jobs.detached import Detached
from h2bem._jobs.dry_run import DryRun
from h2bem._jobs.job import Job, find_job, list_jobs
from h2bem._local.operator import LocalOperator, load
from h2bem._meshes.mesh import Mesh, finding_kinds
from h2bem._meshes.source import MeshData, Source
from h2bem._operators.create import assembled, uploaded
from h2bem._operators.remote import RemoteOperator
from h2bem._operators.spec import OperatorOptions, operator_spec
from h2bem._problems.adaptive import AdaptiveSweep
from h2bem._problems.capacitance import compute
from h2bem._problems.capacitance_problem import CapacitanceOptions
from h2bem._problems.posing import MeshLike, Poser, Unit
from h2bem._problems.problem import ProblemOptions, with_problem_options
from h2bem._problems.requests import adaptive_options, list_steps, one_step, whole_request
from h2bem._problems.rounds import Round
from h2bem._problems.solution import Capacitance, Solution
from h2bem._problems.steps import solve_many, solve_one
from h2bem._problems.sweep import Sweep
from h2bem._problems.sweep_job import solve_adaptively
from h2bem._rpc.replicas import Replicas
from h2bem.v1.mesh_service_pb2 import PlannedUse

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Server:
    """A connection to a server, or to its replicas. h2bem.connect makes one. Threads may share it.

    A method's `mesh` is a Mesh, or what `mesh()` takes, together with its `unit`.

    Attributes:
        detached: Starts the work of a method as a Job, as in `server.detached.solve(...)`.
        dry_run: Says what memory it would need, as in `server.dry_run.solve(...)`.
    """

    def __init__(self, replicas: Replicas) -> None:
        self._replicas = replicas
        self._poser = Poser(replicas)
        self.detached = Detached(self._poser)
        self.dry_run = DryRun(Poser(replicas, is_dry_run=True))

    @property
    def addresses(self) -> tuple[str, ...]:
        """The addresses of the replicas that answered."""
        return tuple(replica.address for replica in self._replicas.members)

    def mesh(
        self,
        source: MeshData,
        *,
        unit: Unit = None,
        repair: bool = True,
        groups: Mapping[str, ArrayLike] | None = None,
        surface: str | None = None,
        expected: str | Iterable[str] = (),
    ) -> Mesh:
        """Sends a mesh, and has it checked. What that finds becomes a MeshWarning.

        Args:
            source: A file's path, "sphere:N", a pair (vertices, triangles) of the shapes (n, 3)
                and (m, 3), or a mesh of meshio or trimesh.
            unit: The coordinates' unit, such as "mm", or a number of metres. All other lengths
                are then in metres.
            repair: Whether to weld vertices, join faces and turn triangles outward.
            groups: For arrays and trimesh: each name's triangles, as indices or as a mask.
            surface: For a volume mesh that has surface elements too: "elements" for those, or
                "boundary" for the volume's whole boundary. The default is the first, with a
                warning if that leaves faces out.
            expected: The kinds of findings that need no warning, such as "open_edges" for one side
                of a symmetric body, or "non_manifold_edges" and "cavities" for several media.
        """
        kinds = finding_kinds(expected, "expected")
        read = Source.read(source, unit, repair, groups or {}, surface)
        return Mesh(self._replicas, read, lambda _, finding: finding.kind in kinds)

    def single_layer(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[OperatorOptions]
    ) -> RemoteOperator:
        """V[i, j] = ∫∫ φ_i(x) g(x, y) ψ_j(y). See `operator` for the options."""
        return self.operator(mesh, "single_layer", unit=unit, **options)

    def double_layer(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[OperatorOptions]
    ) -> RemoteOperator:
        """K[i, j] = ∫∫ φ_i(x) ∂g/∂n(y) ψ_j(y). See `operator` for the options."""
        return self.operator(mesh, "double_layer", unit=unit, **options)

    def adjoint_double_layer(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[OperatorOptions]
    ) -> RemoteOperator:
        """K′[i, j] = ∫∫ φ_i(x) ∂g/∂n(x) ψ_j(y). See `operator` for the options."""
        return self.operator(mesh, "adjoint_double_layer", unit=unit, **options)

    def hypersingular(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[OperatorOptions]
    ) -> RemoteOperator:
        """W, by default on "p1", since it needs continuous functions. See `operator`."""
        options["space"] = options.get("space") or "p1"
        return self.operator(mesh, "hypersingular", unit=unit, **options)

    def mass(
        self, mesh: MeshLike, *, unit: Unit = None, **options: Unpack[OperatorOptions]
    ) -> RemoteOperator:
        """M[i, j] = ∫ φ_i ψ_j, by default at the tolerance 1e-8. See `operator`."""
        options.setdefault("tolerance", 1e-8)
        return self.operator(mesh, "mass", unit=unit, **options)

    def operator(
        self,
        mesh: MeshLike,
        terms: str | Mapping[str, complex],
        *,
        unit: Unit = None,
        **options: Unpack[OperatorOptions],
    ) -> RemoteOperator:
        """Assembles an operator or a weighted sum as one matrix, unless the server has it already.

        Args:
            terms: A kind, or weights by kind, such as {"mass": 0.5, "double_layer": 1}.
            wavenumber: κ in g = exp(iκr) / (4πr). The default, 0, is Laplace's kernel.
            frequency: Hertz, or a text such as "2 kHz", instead of the wavenumber.
            sound_speed: For that frequency; 343 m/s by default.
            tolerance: The relative error of a product, from 1e-8 to 1e-2; 1e-4 by default.
            space: The rows' functions: "p0", the default, "p1" or "p1_zero_rim".
            trial_space: The columns', where they differ.
            device: "auto", "cpu" or "cuda"; the server's choice by default.
            expert: The paper's parameters, such as {"eta": 2}, which waive the tolerance.
            form: "blocks", the default, or for a body of many wavelengths "waves". "rounded_waves"
                is twice as fast, but linear only to about a hundredth of the tolerance.
        """
        spec = operator_spec(terms, options)
        placed = self._poser.place(mesh, unit, PlannedUse(operator_spec=spec))
        return RemoteOperator(assembled(placed, spec), placed)

    def upload(
        self,
        operator: LocalOperator | str | os.PathLike[str],
        mesh: MeshLike | None = None,
        *,
        unit: Unit = None,
    ) -> RemoteOperator:
        """Gives the server a saved operator. Its check and its preconditioner need its mesh."""
        local = operator if isinstance(operator, LocalOperator) else load(operator)
        placed = None if mesh is None else self._poser.place(mesh, unit)
        return RemoteOperator(uploaded(self._replicas, local, placed), placed)

    @with_problem_options
    def solve(
        self,
        mesh: MeshLike,
        *,
        wavenumber: complex | None = None,
        frequency: float | str | None = None,
        unit: Unit = None,
        on_round: Callable[[Round], object] | None = None,
        **options: Unpack[ProblemOptions],
    ) -> Solution:
        """Solves Δu + κ²u = 0 on one side of a surface, or in media. Time enters as exp(-iωt).

        Data are those of the whole field, with the incident wave. They are a number, a formula
        such as "x^2 - z^2", a wave, a FrequencyTable, an array by triangle or by vertex, a function
        f(x, y, z) or f(x, y, z, nx, ny, nz), or a dict of these by group. A list of data or of
        incident waves, or the columns of an array, are several loads.

        Args:
            wavenumber: κ. The default, 0, is Laplace's equation.
            frequency: Hertz, or a text such as "2 kHz", instead of the wavenumber.
            on_round: Sees each Round of a refinement, as soon as it has finished.
        """
        step = one_step(wavenumber, frequency)
        return solve_one(self._poser.problem(mesh, unit, options), step, on_round)

    def sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        on_step: Callable[[Solution], object] | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> Sweep:
        """`solve` for many wavenumbers or frequencies, spread over all replicas.

        `on_step` sees each solution in order, as soon as it is there. If a step fails, the
        error's `finished` is a Sweep of those before it.
        """
        steps = list_steps(wavenumbers, frequencies)
        return solve_many(self._poser.problem(mesh, unit, options), steps, on_step)

    def adaptive_sweep(
        self,
        mesh: MeshLike,
        *,
        wavenumbers: ArrayLike | None = None,
        frequencies: ArrayLike | None = None,
        interpolation_tolerance: float | None = None,
        max_solves: int | None = None,
        on_step: Callable[[Solution], object] | None = None,
        unit: Unit = None,
        **options: Unpack[ProblemOptions],
    ) -> AdaptiveSweep:
        """Solves where the server chooses, between the lowest and the highest step that is given.
        It finds the resonances there, and can interpolate between its steps.

        Args:
            interpolation_tolerance: The relative error of that, for the solutions' `values` and the
                `answer`. It is from 1e-6 to 0.1, and 1e-3 by default.
            max_solves: Ends the sweep with a ResultWarning; from 8 to 1000, and 200 by default.
            on_step: As in `sweep`, but the steps come in the order in which they are solved.
            options: As in `solve`.
        """
        steps = list_steps(wavenumbers, frequencies)
        adaptive = adaptive_options(interpolation_tolerance, max_solves)
        problem = self._poser.problem(mesh, unit, options)
        return solve_adaptively(problem, whole_request(problem, steps, adaptive), on_step)

    def capacitance(
        self,
        mesh: MeshLike,
        *,
        unit: Unit = None,
        on_round: Callable[[Round], object] | None = None,
        **options: Unpack[CapacitanceOptions],
    ) -> Capacitance:
        """The capacitance matrix. Lengths are in metres unless `unit` says otherwise.

        Args:
            conductors: The names or numbers of groups. A tuple among them is one conductor of
                several groups, and a dict gives each conductor's groups by its name. By default
                each component is one, but for those of `floating` and `media`.
            floating: Conductors without a net charge or a row, given in the same way.
            columns: The names of the conductors whose columns are wanted; all by default.
            permittivity: The background's, over the vacuum's. A loss is a positive imaginary part.
            relative_permittivity: Another name for `permittivity`.
            conductivity: The background's, in S/m.
            frequency: Hertz, or a text such as "2 GHz", at which losses are taken. Without it,
                conductivities give steady currents, and complex permittivities are taken at 1 Hz.
            options: media, symmetry, half_space, tolerance, residual, max_iterations, device,
                accuracy, estimate, smooth, max_refined_triangles and on_round, as in `solve`.
        """
        return compute(*self._poser.capacitance(mesh, unit, options), on_round)

    def jobs(self) -> list[Job[Any]]:
        """The jobs of all replicas and all clients, oldest first on each."""
        return list_jobs(self._replicas)

    def job(self, name: str) -> Job[Any]:
        """The job "jobs/ID", whoever has started it."""
        return find_job(self._replicas, name)

    def close(self) -> None:
        """Ends a private server. A running one keeps meshes and operators, and drops solutions."""
        self._replicas.close()

    def __enter__(self) -> Server:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Server at {', '.join(self.addresses)}>"
