import gc
import math
import pickle

import meshio
import numpy as np
import pytest
from scipy.special import eval_legendre, spherical_jn, spherical_yn

import h2bem

EPSILON_0 = 8.8541878128e-12
POINTS = np.array([[2, 0, 0], [0, 1, 3], [-1, -1, -1.0]])


@pytest.fixture
def halves(server):
    sphere = server.mesh("sphere:6")
    is_north = sphere.centroids[:, 2] > 0
    groups = {"north": is_north, "south": ~is_north}
    return server.mesh((sphere.vertices, sphere.triangles), groups=groups)


def test_a_harmonic_function_is_found_inside(server, error):
    solution = server.solve("sphere:12", dirichlet="x^2 - z^2")
    x, _, z = solution.mesh.centroids.T
    assert (solution.quantity, solution.spaces) == ("neumann", {"neumann": "p0", "dirichlet": "p1"})
    assert solution.converged
    assert error(solution.values, 2 * (x**2 - z**2)) < 3e-2
    points = POINTS[None] / 10
    field = solution.field(points, gradient=True)
    assert error(field.values, points[..., 0] ** 2 - points[..., 2] ** 2) < 1e-3
    assert error(field.gradient, points * [2, 0, -2]) < 1e-3
    assert solution.field([0, 0, 0.5]).values == pytest.approx(-0.25, rel=1e-3)
    with pytest.raises(ValueError, match="no points"):
        solution.field(np.empty((0, 3)))


def test_a_rigid_sphere_scatters_as_the_series_says(server, error):
    solution = server.solve(
        "sphere:12", wavenumber=2, incident=h2bem.PlaneWave([0, 0, 5]), neumann=0
    )
    angles, n = np.linspace(0, np.pi, 7), np.arange(15)[:, None]
    slope = spherical_jn(n, 2, True)
    terms = 0.5j * (2 * n + 1) * slope / (slope + 1j * spherical_yn(n, 2, True))
    series = (terms * eval_legendre(n, np.cos(angles))).sum(axis=0)
    assert (
        error(solution.far_field(np.c_[np.sin(angles), 0 * angles, np.cos(angles)]), series) < 2e-2
    )
    total, scattered = (solution.field(POINTS, scattered=each).values for each in (False, True))
    assert error(total - scattered, np.exp(2j * POINTS[:, 2])) < 1e-12


def test_a_solve_is_the_commands(server, halves, command, tmp_path):
    sphere = np.c_[np.arange(1, 147), halves.vertices]
    lines = [f"v {x!r} {y!r} {z!r}" for _, x, y, z in sphere.tolist()]
    for centroid, (a, b, c) in zip(halves.centroids, halves.triangles + 1, strict=True):
        lines += [f"g {'north' if centroid[2] > 0 else 'south'}", f"f {a} {b} {c}"]
    (tmp_path / "halves.obj").write_text("\n".join(lines))
    np.save(tmp_path / "points.npy", POINTS)
    flags = "--velocity=north=0.01", "--impedance=south=2+1i", "--exterior", "--frequency=50,80"
    outputs = "--out=u.npy", "--points=points.npy", "--level=level.npy"
    command("solve", "halves.obj", *flags, "--sound-speed=400", "--density=2", *outputs)
    sweep = server.sweep(
        halves,
        velocity={"north": 0.01},
        impedance={"south": 2 + 1j},
        exterior=True,
        frequencies=[50, 80],
        sound_speed=400,
        density=2,
    )
    assert np.array_equal(sweep.values, np.load(tmp_path / "u.npy"))
    assert sweep.field(POINTS).level == pytest.approx(np.load(tmp_path / "level.npy"))
    assert sweep.frequencies == pytest.approx([50, 80])
    assert sweep.wavenumbers == pytest.approx(2 * np.pi * sweep.frequencies / 400)


@pytest.mark.parametrize("condition", ["dirichlet", "neumann"])
@pytest.mark.parametrize(
    ("formula", "function"),
    [
        ("x^2 - z^3", lambda x, y, z: x**2 - z**3),
        ("x*nx + ny*z", lambda x, y, z, nx, ny, nz: x * nx + ny * z),
        ("sin(x)", lambda x, y, z: math.sin(x)),
        ("z > 0 ? z : 0", lambda x, y, z: z if z > 0 else 0),
        ("x / sqrt(x^2+y^2+z^2)", np.vectorize(lambda x, y, z: x / np.linalg.norm([x, y, z]))),
        ("nz", lambda x, y, z, nx=0, ny=0, nz=0: nz),
        ("y", lambda x, y, z: np.stack([x, y], axis=1)[:, 1]),
        ("2", lambda x, y, z: 2),
    ],
)
def test_a_function_is_as_good_as_a_formula(server, error, condition, formula, function):
    options = {"exterior": True, "residual": 1e-10}
    ours, theirs = (
        server.solve("sphere:6", **{condition: f}, **options) for f in (function, formula)
    )
    assert error(ours.values, theirs.values) < 1e-6


def test_a_function_serves_its_group_alone(server, halves, error):
    def root(x, y, z):
        return np.sqrt(z) ** 4 + 1

    ours = server.solve(halves, dirichlet={halves.groups["north"]: root}, residual=1e-10)
    theirs = server.solve(halves, dirichlet={1: "z^2 + 1"}, residual=1e-10)
    assert error(ours.values, theirs.values) < 1e-6


def test_a_function_may_jump_on_a_screen(server, halves, error):
    with pytest.warns(h2bem.MeshWarning):
        bowl = server.mesh((halves.vertices, halves.triangles[halves.groups["south"].triangles]))
    ours, theirs = (
        server.solve(bowl, dirichlet=data, exterior=True, residual=1e-10)
        for data in (lambda x, y, z: x > 0, bowl.centroids[:, 0] > 0)
    )
    assert error(ours.values, theirs.values) < 1e-6


def test_a_function_may_follow_the_wavenumber(server, error):
    def wave(x, y, z, wavenumber):
        return np.exp(1j * wavenumber * x)

    ours = server.sweep("sphere:6", frequencies=[20, 60], dirichlet=wave)
    for step in ours:
        theirs = server.solve("sphere:6", frequency=step.frequency, dirichlet="plane-wave:1,0,0")
        assert error(step.values, theirs.values) < 1e-6


def test_loads_have_an_axis_of_their_own(server, halves, error):
    options = {"exterior": True, "residual": 1e-12}
    loads = [{"north": 1}, {None: -0.5, "north": "x"}, 2j, h2bem.PointSource([0, 0, 0.1])]
    together = server.solve(halves, neumann=loads, **options)
    alone = [server.solve(halves, neumann=load, **options) for load in loads]
    assert error(together.values, np.column_stack([each.values for each in alone])) < 1e-9
    field = together.field(POINTS, gradient=True)
    gradients = [each.field(POINTS, gradient=True).gradient for each in alone]
    assert error(field.gradient, np.stack(gradients, axis=1)) < 1e-5
    columns = together.arrays["neumann"]
    assert error(server.solve(halves, neumann=columns, **options).values, together.values) < 1e-9
    assert server.solve(halves, neumann=columns[:, :1], **options).values.shape == (146, 1)
    assert server.solve(halves, neumann=columns[:, 0].tolist(), **options).values.shape == (146,)
    waves = ["plane-wave:1,0,0", h2bem.PlaneWave((0, 1, 0))]
    scattering = server.solve(halves, dirichlet=0, incident=waves, wavenumber=1)
    assert scattering.far_field(POINTS).shape == (3, 2)


def test_the_capacitance_of_concentric_spheres(server):
    sphere = server.mesh("sphere:12")
    vertices = np.vstack([sphere.vertices, 2 * sphere.vertices])
    triangles = np.vstack([sphere.triangles, sphere.triangles + len(sphere.vertices)])
    with pytest.warns(h2bem.MeshWarning):
        result = server.capacitance((vertices, triangles), unit="cm", relative_permittivity=3)
    expected = 4 * np.pi * 3 * EPSILON_0 * 0.01 * np.array([[2, -2], [-2, 4]])
    assert result.farads == pytest.approx(expected, rel=5e-3, abs=0)
    assert result.conductors == ("1", "2")
    charges = result.solution.mesh.areas @ result.solution.values
    assert charges == pytest.approx(result.farads.sum(axis=0), rel=0, abs=1e-15)
    assert result.solution.field([0, 0, 0.04]).values == pytest.approx([0, 0.5], abs=5e-3)


def test_conductors_are_named(server, halves):
    with pytest.warns(h2bem.ResultWarning, match="Left out 144"):
        assert server.capacitance(halves, conductors=["south"]).conductors == ("south",)


def test_doubtful_results_come_with_warnings(server):
    with pytest.warns(h2bem.ResultWarning, match="not converged: after 1 steps"):
        solution = server.solve("sphere:6", dirichlet="x*y", max_iterations=1, residual=1e-12)
    assert not solution.converged
    with pytest.warns(h2bem.ResultWarning, match="NaN at 1 of 2 points.*outside the body"):
        field = solution.field([[0, 0, 0], [3, 0, 0]])
    assert list(field.locations) == [h2bem.Location.IN_DOMAIN, h2bem.Location.WRONG_SIDE]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({}, "give either dirichlet"),
        ({"dirichlet": 0, "velocity": 1}, "one kind of data"),
        ({"dirichlet": "x +"}, "x \\+"),
        ({"dirichlet": [1, 2]}, r"dirichlet has the shape \(2,\).*32 triangles.*strings"),
        ({"dirichlet": {"lid": ["x", "y"]}}, "a list of dicts"),
        ({"dirichlet": {}}, "neither data nor"),
        ({"dirichlet": 1, "max_iterations": 0.5}, "max_iterations is 0.5"),
        ({"dirichlet": 1, "sound_speed": np.complex128(343 - 1j)}, "must be a real number"),
        ({"dirichlet": 1, "exterior": "interior"}, "True or False"),
        ({"neumann": 1, "impedance": np.ones(32)}, "an impedance is of the type ndarray"),
        ({"dirichlet": lambda x, y, z: z / z.max()}, "depends on the other points"),
        ({"neumann": lambda x, y, z: (y > 0.8) / np.linalg.norm([x, y, z])}, "other points"),
        ({"dirichlet": np.nan}, "finite"),
        ({"dirichlet": {"lid": 1}}, "lid"),
        ({"dirichlet": lambda x, y, z: np.where(x > 0, np.inf, 0)}, "function is inf at"),
        ({"dirichlet": lambda x, y, z: (x, y)}, "one number for each point"),
        ({"dirichlet": ["x", "y"], "incident": ["plane-wave:1,0,0"] * 3}, "2 and 3 loads"),
        ({"dirichlet": 0, "incident": (0, 0, 1)}, "is no wave"),
        ({"dirichlet": 0, "wavenumber": 1, "frequency": 1}, "and not both"),
        ({"dirichlet": 0, "frequency": [1, 2]}, "see sweep"),
    ],
)
def test_a_bad_problem_is_refused_with_its_cause(server, options, words):
    with pytest.raises(h2bem.InvalidArgumentError, match=words):
        server.solve("sphere:2", **options)


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"dirichlet": ["x", "x +"]}, "problem.loads[1].data[0].formula"),
        ({"dirichlet": 1, "residual": 0.5}, "options.residual"),
        ({"dirichlet": 1, "frequency": 1e6}, "frequencies[0]"),
        # The job finds this fault, and the client the next.
        ({"neumann": 1}, "problem.loads[0]"),
        ({}, None),
    ],
)
def test_an_error_has_the_field_that_the_server_blames(server, options, field):
    with pytest.raises(h2bem.InvalidArgumentError) as caught:
        server.solve("sphere:2", **options)
    assert caught.value.field == field
    assert pickle.loads(pickle.dumps(caught.value)).field == field


def test_a_function_of_one_point_is_refused(server):
    with pytest.raises(TypeError, match=r"must take \(x, y, z\)"):
        server.solve("sphere:2", dirichlet=lambda point: point[0])


def test_a_sweeps_last_step_is_checked_before_its_first(server):
    seen = []
    with pytest.raises(h2bem.InvalidArgumentError, match="wavenumber") as caught:
        server.sweep("sphere:2", wavenumbers=[0.1, 1e6], dirichlet=1, on_step=seen.append)
    assert caught.value.field == "wavenumbers[1]"
    assert seen == []


def test_a_failed_step_is_named_and_leaves_the_earlier_ones(server):
    def pole(x, y, z, wavenumber):
        return x + (np.inf if wavenumber > 0.6 else 0)

    with pytest.raises(ValueError, match=r"at the wavenumber 0\.7: a function is inf") as caught:
        server.sweep("sphere:4", wavenumbers=[0.3, 0.5, 0.7], dirichlet=pole)
    assert list(caught.value.finished.wavenumbers) == [0.3, 0.5]
    with pytest.warns(h2bem.ResultWarning, match="At 20 Hz: The solve has not converged"):
        server.sweep(
            "sphere:4", frequencies=[20], dirichlet="x*y", max_iterations=1, residual=1e-12
        )


def test_too_many_data_get_advice(server):
    with pytest.raises(ValueError, match="fewer loads at a time"):
        server.solve("sphere:32", dirichlet=np.ones((8192, 600), complex))


def test_solutions_and_a_sweeps_operators_do_not_stay_on_the_server(start_server):
    running = start_server()
    with h2bem.connect(running.address) as server:
        sweep = server.sweep("sphere:4", wavenumbers=[0.5, 0.7, 0.9], dirichlet="x")
        assert running.list("operators") == []
        assert len(running.list("solutions")) == 3
        sweep = sweep[:1]
        gc.collect()
        sweep.field([0, 0, 0])
        assert len(running.list("solutions")) == 1
    assert running.list("solutions") == []
    assert sweep[0].values.shape == (128,)
    with pytest.raises(h2bem.FailedPreconditionError, match="inside the `with` block"):
        sweep.field([0, 0, 0])


def test_a_solution_goes_to_paraview_through_meshio(server, tmp_path):
    solution = server.solve("sphere:4", wavenumber=1, dirichlet=["x", "y"])
    solution.to_meshio().write(tmp_path / "u.vtu")
    read = meshio.read(tmp_path / "u.vtu")
    assert np.array_equal(read.cell_data["neumann_1_imag"][0], solution.values[:, 1].imag)
    assert np.array_equal(
        read.point_data["dirichlet_0_abs"], abs(solution.arrays["dirichlet"][:, 0])
    )


def test_results_can_be_pickled(server):
    solution = server.solve("sphere:4", dirichlet=lambda x, y, z: x)
    local = server.single_layer(solution.mesh).download()
    again, matrix = pickle.loads(pickle.dumps((solution, local)))
    assert np.array_equal(matrix @ again.values, local @ solution.values)
    assert server.mass(again.mesh).shape == (128, 128)
    with pytest.raises(h2bem.FailedPreconditionError, match="closed"):
        again.field([0, 0, 0])
