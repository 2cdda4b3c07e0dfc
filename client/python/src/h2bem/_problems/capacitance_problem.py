"""Turns the arguments of a capacitance into its problem."""

from h2bem._arguments import number, real
from h2bem._errors import InvalidArgumentError
from h2bem._problems.conductors import Conductors, conductor_texts
from h2bem._problems.solver_options import SolverOptions
from h2bem._problems.surroundings import SurroundingOptions, Surroundings
from h2bem._units import hertz
from h2bem.v1.problem_pb2 import CapacitanceProblem


class CapacitanceOptions(SolverOptions, SurroundingOptions, total=False):
    """See Server.capacitance."""

    conductors: Conductors | None
    floating: Conductors | None
    columns: Conductors | None
    permittivity: complex | None
    relative_permittivity: complex | None
    conductivity: float | None
    frequency: float | str | None


def _permittivity(options: CapacitanceOptions) -> complex | None:
    names = [
        each for each in ("permittivity", "relative_permittivity") if options.get(each) is not None
    ]
    if len(names) > 1:
        raise InvalidArgumentError("give permittivity or relative_permittivity: they are the same")
    return number(options.get(names[0]), names[0]) if names else None


def capacitance_problem(
    options: CapacitanceOptions, surroundings: Surroundings
) -> CapacitanceProblem:
    """The problem, without the name of its mesh."""
    permittivity, frequency = _permittivity(options), options.get("frequency")
    columns = options.get("columns")
    return CapacitanceProblem(
        conductors=conductor_texts(options.get("conductors"), "conductors"),
        floating=conductor_texts(options.get("floating"), "floating"),
        # A dict of conductors names them by its keys.
        columns=conductor_texts(list(columns) if isinstance(columns, dict) else columns, "columns"),
        relative_permittivity=None if permittivity is None else permittivity.real,
        imaginary_permittivity=None if permittivity is None else permittivity.imag,
        conductivity=real(options.get("conductivity"), "conductivity"),
        frequency=hertz(frequency) if isinstance(frequency, str) else real(frequency, "frequency"),
        media=surroundings.media,
        symmetry_planes=surroundings.symmetry_planes,
        half_space=surroundings.half_space,
    )
