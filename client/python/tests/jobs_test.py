import numpy as np
import pytest

import h2bem

PROBLEM = {"velocity": "z", "exterior": True, "estimate": False}


def block(server, wavenumber):
    """Starts a job that holds up the queue until it is cancelled."""
    expert = {"regular_order": 16, "singular_order": 16}
    return server.detached.operator(
        "sphere:64", "double_layer", wavenumber=wavenumber, expert=expert
    )


def test_another_client_fetches_each_kind_of_job_after_a_restart(
    start_server, server, tmp_path, error
):
    running = start_server(f"--state-dir={tmp_path}")
    with h2bem.connect(running.address) as first:
        names = [
            job.name
            for job in (
                first.detached.operator("sphere:3", "single_layer", frequency=50),
                first.detached.solve("sphere:3", frequency=50, **PROBLEM),
                first.detached.sweep("sphere:3", frequencies=[30, 50], **PROBLEM),
                first.detached.adaptive_sweep("sphere:3", frequencies=[20, 60], **PROBLEM),
                first.detached.capacitance("sphere:3", estimate=False),
            )
        ]
    running.kill()
    running.start()
    direct = server.solve("sphere:3", frequency=50, tolerance=1e-7, **PROBLEM)
    with h2bem.connect(running.address) as second:
        jobs = second.jobs()
        assert [job.name for job in jobs] == names
        assert [job.kind for job in jobs] == ["assembly", "solve", "sweep", "sweep", "solve"]
        matrix, solution, sweep, adaptive, capacitance = (
            second.job(name).result() for name in names
        )
        x = np.ones(72)
        assert error(matrix @ x, server.single_layer("sphere:3", frequency=50) @ x) < 1e-6
        assert np.array_equal(solution.mesh.vertices, direct.mesh.vertices)
        for values in (
            solution.values,
            sweep.values[1],
            adaptive.interpolate(frequencies=50).values[0],
        ):
            assert error(values, direct.values) < 1e-3
        assert error(solution.field([0, 0, 2]).values, direct.field([0, 0, 2]).values) < 1e-3
        assert (
            error(capacitance.farads, server.capacitance("sphere:3", estimate=False).farads) < 1e-6
        )
    assert len(running.list("solutions")) == 4 + len(adaptive)
    with h2bem.connect(running.address) as third:
        for job in third.jobs():
            job.delete()
        assert running.list("solutions") == third.jobs() == []
        with pytest.raises(h2bem.NotFoundError):
            third.job(names[0])


def test_a_cancelled_sweep_has_its_finished_steps(start_server, wait_until):
    with h2bem.connect(start_server().address) as server:
        first = block(server, 3)
        job = server.detached.sweep("sphere:3", frequencies=[20, 40, 60], **PROBLEM)
        second = block(server, 3.1)
        assert job.status() == h2bem.JobStatus("queued", "place 1 in the queue", 0, None)
        assert first.cancel().state == "cancelled"
        wait_until(lambda: second.status().state == "running")
        with pytest.raises(h2bem.FailedPreconditionError, match="cancel it first"):
            job.delete()
        with pytest.raises(h2bem.CancelledError) as caught:
            job.result(on_step=lambda _: job.cancel())
        assert caught.value.finished.frequencies.tolist() == [20]
        assert job.wait().solved_steps == 1
        states = []
        second.wait(lambda status: states.append(status.state) or second.cancel())
        assert (states[0], states[-1]) == ("running", "cancelled")


def test_a_job_stays_with_its_replica(start_server, error):
    replicas = [start_server() for _ in range(2)]
    for each in replicas:
        with h2bem.connect(each.address) as alone:
            name = alone.detached.solve("sphere:3", dirichlet=["x", "y"], estimate=False).name
        with h2bem.connect([each.address for each in replicas], retry_for=0) as cluster:
            job = cluster.job(name)
            assert job.address == each.address
            assert error(job.result().field([0.2, 0.1, 0]).values, np.array([0.2, 0.1])) < 1e-3
            if each is replicas[-1]:
                each.kill()
                with pytest.raises(h2bem.UnavailableError, match=each.address):
                    job.status()


def test_a_dry_run_is_the_commands_and_starts_nothing(start_server, command):
    running = start_server("--memory=300MB")

    def peak(*words):
        return command(*words, "--dry-run", f"--server={running.address}")["estimate"]["peak_bytes"]

    with h2bem.connect(running.address) as server:
        dry = server.dry_run
        matrix = dry.operator("sphere:16", "single_layer", frequency=100)
        assert matrix.verdict == "run"
        assert matrix.peak_bytes == peak(
            "assemble", "sphere:16", "--operator=single-layer", "--frequency=100"
        )
        assert dry.capacitance("sphere:16").peak_bytes == peak("capacitance", "sphere:16")
        one = dry.solve("sphere:16", frequency=100, **PROBLEM).peak_bytes
        flags = "--velocity=z", "--exterior", "--no-estimate", "--frequency=100"
        assert one == peak("solve", "sphere:16", *flags)
        assert dry.sweep("sphere:16", frequencies=range(1, 101), **PROBLEM).peak_bytes > one
        assert dry.adaptive_sweep("sphere:16", frequencies=[1, 100], **PROBLEM).peak_bytes > one
        assert dry.operator("sphere:128", "double_layer", tolerance=1e-8).verdict == "refused"
        assert server.jobs() == []
