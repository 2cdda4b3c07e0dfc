"""Keeps a problem from a server that would ignore some of its fields."""

from h2bem._errors import FailedPreconditionError
from h2bem._rpc.replica import Replica
from h2bem.v1.problem_pb2 import CapacitanceProblem, Problem, SolverOptions
from h2bem.v1.server_service_pb2 import GetServerInfoRequest, ServerInfo


def _new_fields(problem: Problem | CapacitanceProblem) -> list[str]:
    """What it sets of the fields that API revision 0 lacks, in words for a user."""
    fields: dict[str, object] = {
        "media": problem.media,
        "planes of symmetry": problem.symmetry_planes,
        "a half space": problem.HasField("half_space"),
        "a conductivity": problem.conductivity,
    }
    if isinstance(problem, Problem):
        data = [each for load in problem.loads for each in load.data]
        fields["a permittivity"] = problem.HasField("relative_permittivity")
        fields["mixed data"] = any(each.condition for each in data)
        has_table = any(each.HasField("table") for each in data)
        has_table |= any(each.HasField("table") for each in problem.impedances)
        fields["a table over the frequency"] = has_table
    else:
        fields["floating conductors"] = problem.floating
        fields["chosen columns"] = problem.columns
        fields["losses"] = problem.imaginary_permittivity
        fields["a frequency"] = problem.frequency
    return [words for words, value in fields.items() if value]


def _new_options(options: SolverOptions) -> list[str]:
    """The same for revision 1. Without the other new options, a result only lacks its estimate."""
    keywords = {"accuracy": "accuracy", "smooth_angle": "smooth"}
    return [keyword for field, keyword in keywords.items() if options.HasField(field)]


def check_server_knows(
    replica: Replica,
    problem: Problem | CapacitanceProblem,
    options: SolverOptions,
    sweep: str | None = None,
) -> None:
    """Asks each time, since an older server may have taken the place of a lost one. `sweep` has the
    words for one that runs as one job."""
    needs = dict.fromkeys(_new_fields(problem), 1) | dict.fromkeys(_new_options(options), 2)
    if sweep is not None:
        needs[sweep] = 3
    if not needs:
        return
    info = replica.call("ServerService/GetServerInfo", GetServerInfoRequest(), ServerInfo)
    if unknown := [words for words, revision in needs.items() if revision > info.api_revision]:
        raise FailedPreconditionError(
            f"the server at {replica.address} is too old for {' and '.join(unknown)}, and would "
            f"solve another problem: it has API revision {info.api_revision}, and this needs "
            f"{max(needs.values())}. Upgrade that h2bem-server, or use a newer one"
        )
