"""A server that would ignore a field of a request never gets that request."""

from collections import defaultdict
from types import SimpleNamespace

import pytest

import h2bem
from h2bem import FrequencyTable, Medium
from h2bem._rpc.replica import Replica

TABLE = FrequencyTable([0, 100], [1, 2])
SURROUNDINGS = [
    ({"media": {(0, 0, 0): Medium(permittivity=2)}}, "media"),
    ({"symmetry": "x=-2"}, "symmetry"),
    ({"half_space": "z=-2:rigid"}, "half space"),
    ({"conductivity": 1}, "conductivity"),
]


@pytest.fixture
def spy(monkeypatch):
    """It notes the `calls`, and has each address report its entry of `revisions`, or else 0."""
    seen = SimpleNamespace(calls=[], revisions=defaultdict(int))
    call, stream = Replica.call, Replica.stream

    def noted_call(replica, method, *arguments, **keywords):
        seen.calls.append((replica.address, method))
        response = call(replica, method, *arguments, **keywords)
        if method == "ServerService/GetServerInfo":
            response.api_revision = seen.revisions[replica.address]
        return response

    def noted_stream(replica, method, *arguments):
        seen.calls.append((replica.address, method))
        return stream(replica, method, *arguments)

    monkeypatch.setattr(Replica, "call", noted_call)
    monkeypatch.setattr(Replica, "stream", noted_stream)
    return seen


def reached(spy, service):
    return {address for address, method in spy.calls if method.startswith(service)}


def refused(cause):
    return pytest.raises(h2bem.FailedPreconditionError, match=f"too old for .*{cause}.*Upgrade")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *SURROUNDINGS,
        ({"permittivity": 2}, "permittivity"),
        ({"dirichlet": {"lid": 1}}, "mixed data"),
        ({"neumann": ["1", TABLE]}, "table"),
        ({"impedance": TABLE}, "table"),
    ],
)
def test_a_new_field_of_a_solve_is_refused(server, spy, options, cause):
    sphere = server.mesh("sphere:2")
    mesh = server.mesh((sphere.vertices, sphere.triangles), groups={"lid": [0]})
    options = {"neumann": 0, **options}
    with refused(cause):
        server.solve(mesh, frequency=10, **options)
    with refused(cause):
        server.sweep(mesh, frequencies=[10, 20], **options)
    assert not reached(spy, "ProblemService")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        *SURROUNDINGS,
        ({"floating": "shield"}, "floating"),
        ({"columns": "1"}, "columns"),
        ({"permittivity": 2 + 1j}, "losses"),
        ({"frequency": 1}, "frequency"),
    ],
)
def test_a_new_field_of_a_capacitance_is_refused(server, spy, options, cause):
    with refused(cause):
        server.capacitance("sphere:2", **options)
    assert not reached(spy, "ProblemService")


@pytest.mark.parametrize("options", [{"accuracy": 0.01}, {"smooth": True}])
def test_refinement_needs_the_second_revision(server, spy, options):
    spy.revisions[server.addresses[0]] = 1
    cause = f"{next(iter(options))}.*revision 1, and this needs 2"
    with refused(cause):
        server.capacitance("sphere:2", **options)
    with refused(cause):
        server.solve("sphere:2", dirichlet=1, **options)
    with refused(cause):
        server.sweep("sphere:2", frequencies=[10, 20], dirichlet=1, **options)
    assert not reached(spy, "ProblemService")


def test_a_sweep_as_one_job_needs_the_third_revision(server, spy):
    spy.revisions[server.addresses[0]] = 2
    starts = server.adaptive_sweep, server.dry_run.adaptive_sweep, server.detached.sweep
    for start in *starts, server.detached.adaptive_sweep:
        with refused("sweep.*needs 3"):
            start("sphere:2", frequencies=[10, 20], dirichlet=1)
    assert not reached(spy, "ProblemService")


def test_old_fields_need_no_question(server, spy):
    server.capacitance("sphere:2", permittivity=4, estimate=False, smooth=False)
    server.solve("sphere:2", dirichlet=1, answer=h2bem.Answer(points=[0, 0, 0]))
    server.sweep("sphere:2", frequencies=[10, 20], velocity=1, impedance=2, density=1)
    assert not reached(spy, "ServerService")


def test_one_old_replica_gets_no_step_of_a_sweep(start_server, spy):
    with h2bem.connect([start_server().address for _ in range(2)]) as server:
        for new, old in server.addresses, server.addresses[::-1]:
            spy.revisions.update({new: 1, old: 0})
            spy.calls.clear()
            with refused("table"):
                server.sweep("sphere:2", frequencies=[10, 15, 20], dirichlet=TABLE)
            assert old not in reached(spy, "ProblemService")


def test_a_server_that_comes_back_older_gets_no_problem(start_server, spy):
    running = start_server()
    with h2bem.connect(running.address) as server:
        spy.revisions[running.address] = 1
        solution = server.solve("sphere:2", frequency=10, dirichlet=TABLE)
        running.kill()
        running.start()
        spy.revisions[running.address] = 0
        with refused("table"):
            solution.field([0, 0, 0])
