"""What reprs and bars show of an estimate. No server is needed."""

import numpy as np
import pytest

import h2bem
from h2bem._digits import significant
from h2bem._problems.rounds import RoundReporter
from h2bem._progress import Bar, describe
from h2bem.v1.job_service_pb2 import Job


@pytest.mark.parametrize(
    ("error", "text"),
    [
        (5e4, "1e+03"),
        (20, "1.23e+03"),
        (0.5, "1.2346e+03"),
        (1e-9, "1.23457e+03"),
        (0, "1.23457e+03"),
    ],
)
def test_a_number_ends_on_its_first_uncertain_digit(error, text):
    assert significant(1234.5678, error) == text


def test_each_capacitance_has_its_own_digits():
    farads = np.array([[7.21834e-11, -3.456e-15], [-3.456e-15, 0]])
    errors = np.array([[1.3e-13, 5e-15], [5e-15, 0]])
    result = h2bem.Capacitance(
        farads, ("a", "b"), None, farad_errors=errors, estimated_error=0.0018
    )
    assert repr(result) == (
        "<Capacitance (2, 2), estimated error 1.8e-03, in farads:\n"
        "[[7.22e-11 -3e-15]\n [-3e-15 0]]>"
    )
    assert len(repr(h2bem.Capacitance(np.eye(500), ("a",) * 500, None))) < 1000


def test_a_bar_shows_each_round_once(capsys):
    first = {"unknown_count": 48, "answer": 7.2987e-11, "estimated_error": 0.007}
    second = {"unknown_count": 384, "answer": 7.34812e-11, "estimated_error": 0.0004}
    done = Job(state=Job.STATE_SUCCEEDED, solution={"summary": {"rounds": [first, second]}})
    reporter = RoundReporter(None)
    with Bar("capacitance", is_shown=True) as bar:
        for job in Job(), Job(rounds=[first]), Job(rounds=[first]), done, done:
            reporter.report(job, bar)
    assert [line for line in capsys.readouterr().err.splitlines() if "round" in line] == [
        "capacitance: round 1: 48 unknowns, answer 7.30e-11, estimated error 7.0e-03",
        "capacitance: round 2: 384 unknowns, answer 7.348e-11, estimated error 4.0e-04",
    ]


def test_a_bar_tells_the_estimate_from_the_solve():
    assert describe(Job(phase=Job.PHASE_BASES)) == "bases"
    assert describe(Job(phase=Job.PHASE_BASES, estimating=True)) == "estimating the error, bases"
