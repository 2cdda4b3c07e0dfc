"""The rounds of a refinement, as results and as progress."""

from collections.abc import Callable
from dataclasses import dataclass

from h2bem._digits import error_clause, significant
from h2bem._progress import Bar
from h2bem.v1 import solution_pb2
from h2bem.v1.job_service_pb2 import Job


@dataclass(frozen=True, repr=False)
class Round:
    """One mesh of a refinement, with its solution."""

    triangles: int
    unknowns: int
    answer: float
    """The first column's own capacitance in farads, or the root mean square of the first load's
    answer."""
    estimated_error: float
    seconds: float
    """Its time, with that of the estimate."""

    def __str__(self) -> str:
        answer = significant(self.answer, abs(self.answer) * self.estimated_error)
        return f"{self.unknowns} unknowns, answer {answer}{error_clause(self.estimated_error)}"

    def __repr__(self) -> str:
        return f"<Round: {self}>"


def round_of(message: solution_pb2.Round) -> Round:
    return Round(
        message.triangle_count,
        message.unknown_count,
        message.answer,
        message.estimated_error,
        message.seconds,
    )


class RoundReporter:
    """Tells of each round once, even if the job runs again because its server was lost."""

    def __init__(self, on_round: Callable[[Round], object] | None) -> None:
        self._on_round = on_round
        self._count = 0

    def report(self, job: Job, bar: Bar) -> None:
        for finished in map(round_of, (job.solution.summary.rounds or job.rounds)[self._count :]):
            self._count += 1
            bar.write(f"round {self._count}: {finished}")
            if self._on_round is not None:
                self._on_round(finished)
        if job.state == Job.STATE_SUCCEEDED:
            # The solution keeps this object, and must not keep what the callback refers to.
            self._on_round = None
