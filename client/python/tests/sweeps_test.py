import numpy as np
import pytest

import h2bem

POINT = [0, 0, -0.7]
BALL = {
    "incident": h2bem.PointSource((0, 0, 0.5)),
    "exterior": False,
    "estimate": False,
    "answer": h2bem.Answer(points=POINT),
}

# The steps near a resonance warn of it, each in its own words.
pytestmark = pytest.mark.filterwarnings("ignore:At .*:h2bem.ResultWarning")


def test_octave_bands_are_the_standards():
    thirds = h2bem.octave_bands(20, "20 kHz", 3)
    assert np.allclose(thirds, 10 ** (np.arange(13, 44) / 10), rtol=1e-14)
    assert np.allclose(h2bem.octave_bands(63, 250), [63.096, 125.89, 251.19], rtol=1e-4)
    assert np.allclose(h2bem.octave_bands(1000, 1995.262315, 2), [1188.5, 1678.8], rtol=1e-4)
    assert np.allclose(h2bem.log_range(10, "1k", 3), [10, 100, 1000])
    for bad in (0, 10, 3), (10, 5, 3), (1, 2, 0):
        for make in h2bem.log_range, h2bem.octave_bands:
            with pytest.raises(h2bem.InvalidArgumentError):
                make(*bad)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("20:100:1/3oct", h2bem.octave_bands(20, 100, 3)),
        ("50:70:1/12oct", h2bem.octave_bands(50, 70, 12)),
        ("10:90:log4", h2bem.log_range(10, 90, 4)),
    ],
)
def test_ranges_are_the_commands(command, text, values):
    report = command("solve", "sphere:1", "--dirichlet=1", "--no-estimate", f"--frequency={text}")
    assert np.allclose([step["frequency"] for step in report["steps"]], values, rtol=1e-13)


def test_a_frequency_gives_the_operator_of_its_wavenumber(server, command):
    by_frequency = server.single_layer("sphere:2", frequency="0.15 kHz", sound_speed=1500)
    assert (
        by_frequency.info.name
        == server.single_layer("sphere:2", wavenumber=2 * np.pi / 1500 * 150).info.name
    )
    flags = "--operator=single-layer", "--frequency=0.15kHz", "--sound-speed=1500"
    assert command("assemble", "sphere:2", *flags)["operator_name"] == by_frequency.info.name
    for bad, cause in [
        ({"frequency": 1, "wavenumber": 1}, "not both"),
        ({"sound_speed": 1}, "needs a frequency"),
        ({"frequency": -1}, "not negative"),
        ({"frequency": 1, "sound_speed": 0}, "positive"),
    ]:
        with pytest.raises(h2bem.InvalidArgumentError, match=cause):
            server.single_layer("sphere:2", **bad)


def test_a_function_may_take_the_frequency(server, error):
    problem = {"frequencies": [10, 30], "sound_speed": 500, "estimate": False}
    scaled = server.sweep("sphere:2", dirichlet=lambda x, y, z, frequency: frequency * z, **problem)
    plain = server.sweep("sphere:2", dirichlet="z", **problem)
    assert error(scaled.values, plain.values * [[10], [30]]) < 1e-3
    with pytest.raises(h2bem.InvalidArgumentError, match="cannot be adaptive or detached"):
        server.adaptive_sweep("sphere:2", dirichlet=lambda x, y, z, frequency: z, **problem)


def test_a_sweep_is_one_request_and_outlives_its_server(start_server, monkeypatch, error):
    running = start_server()
    stream, steps = h2bem._rpc.replica.Replica.stream, []

    def noted(replica, method, request, response):
        if method == "ProblemService/Solve":
            steps.append(len(request.wavenumbers))
        return stream(replica, method, request, response)

    monkeypatch.setattr(h2bem._rpc.replica.Replica, "stream", noted)
    with h2bem.connect(running.address) as server:
        sweep = server.sweep("sphere:3", wavenumbers=[0.5, 1, 1.5], dirichlet="x")
        assert steps == [3]
        field = sweep.field([0.3, 0, 0]).values
        running.kill()
        running.start()
        assert error(sweep.field([0.3, 0, 0]).values, field) < 1e-3

        def restart_once(solution):
            if solution.wavenumber == 0.5:
                running.kill()
                running.start()

        again = server.sweep(
            "sphere:3", wavenumbers=[0.5, 1, 1.5], dirichlet="x", on_step=restart_once
        )
    assert error(again.values, sweep.values) < 1e-3


def test_an_adaptive_sweep_finds_the_width_that_a_lossy_medium_gives(server, error):
    seen = []
    ends = np.array([1.5, 2.5]) + 5e-4j
    sweep = server.adaptive_sweep(
        "sphere:5", wavenumbers=ends, neumann=0, on_step=seen.append, **BALL
    )
    assert sweep.confirmed
    assert sorted(seen, key=lambda step: step.frequency) == list(sweep)
    (resonance,) = sweep.resonances
    assert resonance.wavenumber / resonance.quality_factor == pytest.approx(1e-3, rel=0.02)

    wavenumbers = np.array([1.5, 1.77, resonance.wavenumber + 3e-4, 2.41]) + 5e-4j
    response = sweep.interpolate(wavenumbers=wavenumbers)
    direct = server.sweep("sphere:5", wavenumbers=wavenumbers, neumann=0, tolerance=1e-7, **BALL)
    assert response.solved.tolist() == [True, False, False, False]
    assert np.allclose(response.frequencies, direct.frequencies, rtol=1e-14)
    assert max(map(error, response.values, direct.values)) < 1e-3
    assert abs(response.field(POINT).values / direct.field(POINT).values - 1).max() < 1e-3
    assert sweep.interpolate().solved.all()
    with pytest.raises(h2bem.InvalidArgumentError, match="outside the sweep"):
        sweep.interpolate(frequencies=[200])


def test_an_adaptive_sweep_follows_a_narrow_bump_in_a_table(server, error):
    table = h2bem.FrequencyTable([10, 51, 51.5, 52, 100], [1, 1, 2, 1, 1])
    problem = {"velocity": table, "exterior": True, "estimate": False}
    sweep = server.adaptive_sweep(
        "sphere:2", frequencies=[20, 90], interpolation_tolerance=1e-2, **problem
    )
    frequencies = [33, 50.98, 51.02, 51.3, 51.49, 51.8, 52.05, 60]
    direct = server.sweep("sphere:2", frequencies=frequencies, **problem)
    assert max(map(error, sweep.interpolate(frequencies=frequencies).values, direct.values)) < 1e-2


def test_an_adaptive_sweep_says_what_it_does_not_know(server):
    with pytest.warns(h2bem.ResultWarning, match="limit of 8 solves"):
        short = server.adaptive_sweep(
            "sphere:3", frequencies=[50, 250], impedance=300, max_solves=8, **BALL
        )
    assert (len(short), short.confirmed) == (8, False)
    with pytest.warns(h2bem.ResultWarning, match="Too narrow to resolve"):
        rigid = server.adaptive_sweep("sphere:4", frequencies=[90, 140], neumann=0, **BALL)
    assert [each.resolved for each in rigid.resonances] == [False]
    outside = server.adaptive_sweep(
        "sphere:3", frequencies=[20, 90], velocity="z", exterior=True, estimate=False
    )
    with pytest.warns(h2bem.ResultWarning, match="interpolation of the field is off"):
        outside.interpolate(frequencies=[50]).field([0, 0, 90])
    with pytest.raises(h2bem.InvalidArgumentError, match=r"^interpolation_tolerance is 1,"):
        server.adaptive_sweep("sphere:2", frequencies=[1, 2], neumann=1, interpolation_tolerance=1)
