"""Estimates of the error and refinement, against the cube's capacitance and a sphere's series."""

import pickle
import warnings

import meshio
import numpy as np
import pytest
from scipy.special import eval_legendre, spherical_jn, spherical_yn

import h2bem
from h2bem import Answer
from h2bem._rpc.replica import Replica
from h2bem.v1.problem_service_pb2 import SolveResponse

COULOMB = 4 * np.pi * 8.8541878128e-12
CUBE_FARADS = 0.66067815 * COULOMB
ANGLES = np.linspace(0, np.pi, 19)
DIRECTIONS = np.c_[np.sin(ANGLES), 0 * ANGLES, np.cos(ANGLES)]
RIGID = {"wavenumber": 1, "incident": "plane-wave:0,0,1", "neumann": 0}


def rigid_sphere(radius=None):
    """The scattered field of RIGID at the radius along DIRECTIONS, or else its far field."""
    n = np.arange(12)[:, None]
    slope = spherical_jn(n, 1, True)
    terms = -(2 * n + 1) * slope / (slope + 1j * spherical_yn(n, 1, True))
    waves = -1j
    if radius is not None:
        waves = 1j**n * (spherical_jn(n, radius) + 1j * spherical_yn(n, radius))
    return (terms * waves * eval_legendre(n, np.cos(ANGLES))).sum(axis=0)


def is_within_three(estimate, truth):
    return truth / 3 < estimate < 3 * truth


def test_a_coarse_cube_tells_its_error(server, cube):
    with pytest.warns(h2bem.AccuracyWarning, match="accuracy="):
        result = server.capacitance(cube)
    missing = CUBE_FARADS - result.farads.item()
    assert is_within_three(result.estimated_error, missing / CUBE_FARADS)
    assert is_within_three(result.farad_errors.item(), missing)
    assert (result.rounds, result.accuracy_reached, result.siemens_errors) == ((), None, None)
    solution = result.solution
    assert solution.refined_mesh is None
    assert solution.error_shares.shape == (12,)
    assert solution.error_shares.sum() == pytest.approx(result.estimated_error)
    assert np.array_equal(solution.to_meshio().cell_data["error"][0], solution.error_shares)


def test_a_script_that_stops_at_result_warnings_goes_on(server, cube):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.simplefilter("error", h2bem.ResultWarning)
        server.capacitance(cube)
    assert [(each.category, each.filename) for each in caught] == [
        (h2bem.AccuracyWarning, __file__)
    ]


def test_the_estimate_can_be_left_out(server, cube):
    result = server.capacitance(cube, estimate=False)
    assert result.estimated_error is result.farad_errors is result.solution.error_shares is None
    assert result.solution.warnings == ()
    assert "error" not in result.solution.to_meshio().cell_data
    assert "estimated" not in repr(result) + repr(result.solution) + result.to_spice()


def test_conductances_have_errors(server, cube):
    result = server.capacitance(cube, permittivity=4 + 0.1j, frequency="1 MHz")
    exact = 2e6 * np.pi * 0.1 * CUBE_FARADS
    assert is_within_three(result.siemens_errors.item(), exact - result.siemens.item())


def test_a_cube_is_refined_to_its_accuracy(server, cube, tmp_path):
    seen = []
    result = server.capacitance(cube, accuracy=1e-3, on_round=seen.append)
    assert result.farads.item() == pytest.approx(CUBE_FARADS, rel=1e-3, abs=0)
    assert result.accuracy_reached is True
    assert result.estimated_error < result.solution.accuracy == 1e-3
    assert tuple(seen) == result.rounds
    assert (seen[-1].answer, seen[-1].estimated_error) == (result.farads, result.estimated_error)

    solution = pickle.loads(pickle.dumps(result.solution))
    refined = solution.refined_mesh
    assert len(refined.triangles) == seen[-1].triangles > 12
    assert np.array_equal(refined.vertices[:8], solution.mesh.vertices)

    def by_source(values):
        return np.bincount(refined.source_triangles, values)

    assert by_source(refined.areas) == pytest.approx(solution.mesh.areas)
    assert by_source(refined.error_shares) == pytest.approx(solution.error_shares)
    charges = by_source(refined.areas * refined.values[:, 0])
    assert charges == pytest.approx(solution.mesh.areas * solution.values[:, 0], rel=1e-6, abs=0)
    assert charges.sum() == pytest.approx(CUBE_FARADS, rel=1e-3, abs=0)

    refined.to_meshio().write(tmp_path / "refined.vtu")
    data = meshio.read(tmp_path / "refined.vtu").cell_data
    assert np.array_equal(data["error"][0], refined.error_shares)
    assert np.array_equal(data["source_triangle"][0], refined.source_triangles)
    assert np.array_equal(data["charge_density_0"][0], refined.values[:, 0])


def test_a_missed_accuracy_warns_and_leaves_the_best_result(server, cube):
    with pytest.warns(h2bem.ResultWarning, match="accuracy 1e-05 was not reached"):
        result = server.capacitance(cube, accuracy=1e-5, max_refined_triangles=200)
    assert result.accuracy_reached is False
    assert len(result.solution.refined_mesh.triangles) <= 200
    assert is_within_three(result.estimated_error, 1 - result.farads.item() / CUBE_FARADS)
    assert "accuracy 1e-05 missed" in repr(result.solution)


def test_facets_are_flat_unless_they_are_called_smooth(server):
    sphere = server.mesh("sphere:6")
    facets = server.mesh((sphere.vertices, sphere.triangles))
    flat, smooth = (server.capacitance(facets, smooth=each) for each in (False, True))
    missing = 1 - flat.farads.item() / COULOMB
    assert is_within_three(smooth.estimated_error, missing)
    assert flat.estimated_error < missing / 3
    assert server.capacitance(facets, smooth=2).estimated_error < missing / 3


def test_meshios_second_order_cells_stay_curved(server):
    corners = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]])
    middles = corners[[[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]]].mean(axis=1)
    middles[4] += [0.05, -0.05, 0.05]
    faces = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [2, 0, 3, 6, 7, 9]]
    for cells in ("triangle6", faces), ("tetra10", [list(range(10))]):
        with pytest.warns(h2bem.MeshWarning):
            mesh = server.mesh(meshio.Mesh(np.vstack([corners, middles]), [cells]))
        with pytest.warns(h2bem.ResultWarning, match="not reached"):
            result = server.capacitance(mesh, accuracy=1e-5, max_refined_triangles=16)
        found = result.solution.refined_mesh.vertices
        assert np.linalg.norm(found[:, None] - middles, axis=2).min(axis=0).max() < 1e-12


def test_the_estimate_is_that_of_the_answer(server, error):
    points = 3 * DIRECTIONS
    whole = server.solve("sphere:4", answer=Answer(points=points), **RIGID)
    echo = server.solve("sphere:4", answer=Answer(points=points, scattered=True), **RIGID)
    far = server.solve("sphere:4", answer=Answer(directions=DIRECTIONS), **RIGID)
    exact = rigid_sphere(3)
    for solution, truth in (
        (whole, error(whole.field(points).values, exact + np.exp(1j * points[:, 2]))),
        (echo, error(echo.field(points, scattered=True).values, exact)),
        (far, error(far.far_field(DIRECTIONS), rigid_sphere())),
    ):
        assert is_within_three(solution.estimated_error, truth)
    assert echo.estimated_error > 5 * whole.estimated_error


def test_a_far_field_keeps_its_accuracy_when_the_server_is_lost(start_server, error):
    running, seen = start_server(), []
    options = {"accuracy": 2e-2, "answer": Answer(directions=DIRECTIONS), "on_round": seen.append}
    with h2bem.connect(running.address) as server:
        solution = server.solve("sphere:2", **options, **RIGID)
        pattern = solution.far_field(DIRECTIONS)
        assert error(pattern, rigid_sphere()) < 2e-2
        running.kill()
        running.start()
        assert error(solution.far_field(DIRECTIONS), pattern) < 1e-12
    assert tuple(seen) == solution.rounds
    refined = solution.refined_mesh
    assert solution.values.shape == (len(solution.mesh.vertices),)
    assert refined.values.shape == (len(refined.vertices),)
    assert np.linalg.norm(refined.vertices, axis=1) == pytest.approx(1)


def test_a_sweep_estimates_the_steps_that_the_server_would(server, monkeypatch):
    requests, call = [], Replica.call

    def noted_call(replica, method, request, *arguments, **keywords):
        if method == "ProblemService/EstimateSolve":
            requests.append((replica, request))
        return call(replica, method, request, *arguments, **keywords)

    monkeypatch.setattr(Replica, "call", noted_call)
    problem = {"wavenumbers": [0.3, 0.6j, 0.1, 0.4, 0.1, 0.3], "dirichlet": "x"}
    sweep = server.sweep("sphere:2", **problem)
    estimates = {place: each.estimated_error for place, each in enumerate(sweep)}
    ours = {place: each for place, each in estimates.items() if each is not None}
    assert set(ours) == {1, 2, 5}
    assert (sweep.estimated_error, sweep.accuracy_reached) == (max(ours.values()), None)

    ((replica, whole),) = requests
    whole.options.no_estimate = False
    messages = replica.read_all("ProblemService/Solve", whole, SolveResponse)
    theirs = {each.index for each in messages if each.job.solution.summary.estimated_error}
    assert theirs == set(ours)
    assert server.sweep("sphere:2", estimate=False, **problem).estimated_error is None


def test_an_accuracy_holds_for_every_step(server):
    k = np.array([0.2, 0.4, 0.6, 0.8])
    options = {"dirichlet": 1, "exterior": True, "answer": Answer(points=[0, 0, 2])}
    sweep = server.sweep("sphere:2", wavenumbers=k, accuracy=3e-2, **options)
    assert sweep.accuracy_reached is True
    assert all(each.rounds for each in sweep)
    assert sweep.field([0, 0, 2]).values == pytest.approx(np.exp(1j * k) / 2, rel=3e-2)
    with pytest.warns(h2bem.ResultWarning, match=r"At the wavenumber 0\.2: .* not reached"):
        missed = server.sweep(
            "sphere:2", wavenumbers=k[:1], accuracy=1e-4, max_refined_triangles=128, **options
        )
    assert missed.accuracy_reached is False
    assert "accuracy missed" in repr(missed)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"accuracy": 0.5}, r"accuracy is 0\.5"),
        ({"accuracy": "1%"}, "accuracy is '1%'"),
        ({"accuracy": 0.01, "estimate": False}, "estimate is False"),
        ({"estimate": "no"}, "estimate is 'no'"),
        ({"smooth": 90}, "smooth is 90"),
        ({"max_refined_triangles": 100}, "max_refined_triangles is given"),
        ({"max_refined_triangles": 0, "accuracy": 0.1}, "max_refined_triangles is 0"),
        ({"answer": DIRECTIONS}, "answer is of the type ndarray"),
        ({"answer": Answer(points=[1, 2])}, r"answer\.points has the shape"),
        ({"answer": Answer(points=np.empty((0, 3)))}, r"answer\.points is empty"),
        ({"answer": Answer(points=[[0, 0, 0], [np.nan, 0, 0]])}, r"answer\.points .* row 1"),
        ({"answer": Answer(points=[1e150, 0, 0])}, r"one of answer\.points is"),
        ({"answer": Answer(directions=[0, 0, 0])}, r"answer\.directions .* not 0"),
        ({"answer": Answer(directions=DIRECTIONS, gradient=True)}, r"answer\.gradient is set"),
    ],
)
def test_a_refusal_names_the_keyword(server, options, words):
    with pytest.raises(h2bem.InvalidArgumentError, match=f"^{words}"):
        server.solve("sphere:2", dirichlet=1, **options)
    with pytest.raises(h2bem.InvalidArgumentError, match=f"^{words}"):
        server.sweep("sphere:2", frequencies=[10, 20], dirichlet=1, **options)
