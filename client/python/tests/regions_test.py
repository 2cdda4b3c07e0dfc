"""Mixed data, media, mirrors and powers, against closed forms on the unit sphere."""

import numpy as np
import pytest

import h2bem
from h2bem import FrequencyTable, Medium

COULOMB = 4 * np.pi * 8.8541878128e-12
RHO_C = 1.204 * 343
POINTS = np.array([[2, 0, 0.5], [0, 1, 3], [-1, -1, 1.0]])
RADII = np.linalg.norm(POINTS, axis=1)


def near(expected, tolerance=3e-2):
    return pytest.approx(expected, rel=tolerance, abs=0)


def frequency_of(wavenumber):
    return wavenumber * 343 / (2 * np.pi)


@pytest.fixture(scope="module")
def sphere(server):
    return server.mesh("sphere:6")


@pytest.fixture(scope="module")
def halves(server, sphere):
    is_north = sphere.centroids[:, 2] > 0
    groups = {"north": is_north, "south": ~is_north}
    return server.mesh((sphere.vertices, sphere.triangles), groups=groups)


@pytest.fixture(scope="module")
def dome(sphere):
    """The northern half, as arrays. Its triangles face inward."""
    used, triangles = np.unique(sphere.triangles[sphere.centroids[:, 2] > 0], return_inverse=True)
    return sphere.vertices[used], triangles.reshape(-1, 3)[:, ::-1]


@pytest.fixture(scope="module")
def nested(server, sphere):
    """A function that gives concentric spheres, from the radii by name."""

    def make(**radii):
        count, size = len(sphere.triangles), len(sphere.vertices)
        vertices = np.vstack([radius * sphere.vertices for radius in radii.values()])
        triangles = np.vstack([sphere.triangles + i * size for i in range(len(radii))])
        groups = {name: range(i * count, (i + 1) * count) for i, name in enumerate(radii)}
        expected = "cavities", "flipped_triangles"
        return server.mesh((vertices, triangles), groups=groups, expected=expected)

    return make


def test_mixed_data_give_a_linear_function(server, halves):
    solution = server.solve(
        halves,
        dirichlet={"north": lambda x, y, z: z + 2},
        neumann={"south": lambda x, y, z, nx, ny, nz: nz},
    )
    assert {"dirichlet", "neumann"} <= set(solution.arrays)
    assert solution.field(POINTS / 5).values == near(POINTS[:, 2] / 5 + 2, 5e-3)
    assert solution.radiated_power is None


def test_the_regions_of_a_coated_sphere(server, sphere, nested):
    mesh = nested(core=1, coat=2)
    coat, core = mesh.regions()
    assert [coat.volume, core.volume] == near([7 * sphere.volume, sphere.volume], 1e-9)
    assert (set(coat.groups), core.groups) == ({"core", "coat"}, ("core",))
    for where in coat, (0, 0, 1.5):
        result = server.capacitance(mesh, conductors="core", media={where: Medium(permittivity=4)})
        assert result.farads.item() == near(COULOMB / (0.5 / 4 + 0.5))
        assert result.siemens is None


def test_a_floating_shield_has_no_row(server, nested):
    mesh = nested(core=1, inner=2, outer=3)
    result = server.capacitance(mesh, conductors="core", floating={"shield": ["inner", "outer"]})
    assert result.conductors == result.columns == ("core",)
    assert result.farads.item() == near(COULOMB / (1 - 1 / 2 + 1 / 3))


def test_a_conductor_has_several_groups(server, halves):
    result = server.capacitance(halves, conductors={"ball": ("north", "south")})
    assert result.conductors == ("ball",)
    assert result.farads.item() == near(COULOMB)


def test_a_column_is_a_load(server, nested):
    mesh = nested(core=1, shell=2)
    result = server.capacitance(mesh, conductors=["core", "shell"], columns=["shell"])
    assert result.columns == ("shell",)
    assert result.farads == near(COULOMB * np.array([[-2], [4]]))
    assert result.solution.values.shape == (len(mesh.triangles), 1)
    assert "C2_1 shell core" in result.to_spice()


def test_losses_give_conductances(server, sphere):
    lossy = server.capacitance(sphere, permittivity=4 + 0.1j, frequency="1 MHz")
    assert lossy.farads.item() == near(4 * COULOMB)
    assert lossy.siemens.item() == near(2e6 * np.pi * 0.1 * COULOMB)
    assert lossy.frequency == 1e6
    steady = server.capacitance(sphere, conductivity=2)
    assert steady.siemens.item() == near(4 * np.pi * 2)
    assert steady.solution.quantity == "current_density"


def test_a_half_stands_for_the_whole_without_a_warning(server, sphere, dome):
    half, whole = server.capacitance(dome, symmetry="z=0"), server.capacitance(sphere)
    assert half.farads == near(whole.farads, 2e-3)


def test_a_rim_off_the_plane_keeps_its_warning(server, dome):
    with pytest.warns(h2bem.MeshWarning):
        server.capacitance(dome, half_space="z=-1:ground")


def test_abutting_bodies_warn_only_where_the_problem_is_unknown(server):
    vertices = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [0, 0, -1.0]])
    upper = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]])
    lower = np.where(upper == 3, 4, upper)[:, ::-1]
    both, once = np.vstack([upper, lower]), np.vstack([upper, lower[1:]])
    expected = server.capacitance((vertices, once)).farads
    assert server.capacitance((vertices, both)).farads == near(expected, 1e-6)
    media = {(0.2, 0.2, 0.2): Medium(density=2), (0.2, 0.2, -0.2): Medium(density=3)}
    server.solve((vertices, both), wavenumber=0.2, incident="plane-wave:0,0,1", media=media)
    with pytest.warns(h2bem.MeshWarning) as caught:
        server.mesh((vertices, both))
    assert any("counts twice" in str(each.message) for each in caught)


def test_a_sphere_over_a_ground(server, sphere):
    angle = np.arccosh(2)
    series = np.sinh(angle) * (1 / np.sinh(angle * np.arange(1, 30))).sum()
    assert server.capacitance(sphere, half_space="z=-2:ground").farads.item() == near(
        COULOMB * series
    )


def test_an_ion_in_salt_water_needs_no_data(server, halves):
    solution = server.solve(
        halves,
        wavenumber=0.5j,
        permittivity=80,
        media={(0, 0, 0.5): Medium(permittivity=2, wavenumber=0)},
        incident=h2bem.PointSource((0, 0, 0)),
    )
    reaction = (2 / (80 * 1.5) - 1) / (4 * np.pi)
    assert solution.field([0.3, 0, 0], scattered=True).values == near(reaction)


def test_a_dome_on_a_baffle_radiates_half_of_a_spheres_power(server, dome):
    k = np.array([0.5, 1])
    velocity = FrequencyTable([0, 100], [0, 100])
    sweep = server.sweep(
        dome, frequencies=frequency_of(k), velocity=velocity, half_space="z=0:rigid"
    )
    efficiency, v = k**2 / (1 + k**2), frequency_of(k)
    assert sweep.radiation_efficiency == near(efficiency, 5e-2)
    assert sweep.radiated_power == near(np.pi * RHO_C * v**2 * efficiency, 8e-2)
    pressure = RHO_C * v[1] * 1j / (1j - 1) * np.exp(1j * (RADII - 1)) / RADII
    assert sweep[1].field(POINTS).values == near(pressure, 5e-2)


def test_a_wall_absorbs_what_a_source_inside_gives(server, sphere):
    impedance = FrequencyTable([10, 100], [2, 3 + 1j])
    sources = [h2bem.PointSource((0, 0, 0))]
    solution = server.solve(
        sphere, wavenumber=1, impedance=impedance, incident=sources, exterior=False
    )
    # The wall's echo is regular, and its value at the source sets the power that this gives.
    echo = solution.field([1e-3, 0, 0], scattered=True).values
    assert solution.absorbed_power.shape == (1,)
    assert solution.absorbed_power == near((1 / (4 * np.pi) + echo.imag) / (2 * RHO_C))


def test_a_function_of_a_normal_that_may_turn_is_refused(server, dome):
    with pytest.raises(h2bem.InvalidArgumentError, match="sign of the normal"):
        server.solve(dome, neumann=lambda x, y, z, nx, ny, nz: nz, half_space="z=0:rigid")


def test_a_function_may_use_a_normal_whose_sign_cannot_matter(server, sphere, dome, error):
    for mesh, half_space, formula, function in (
        (dome, "z=0:rigid", "nz^2", lambda x, y, z, nx, ny, nz: nz**2),
        (sphere, "z=-2:rigid", "nz", lambda x, y, z, nx, ny, nz: nz),
    ):
        ours, theirs = (
            server.solve(mesh, neumann=data, half_space=half_space, residual=1e-10)
            for data in (function, formula)
        )
        assert error(ours.values, theirs.values) < 1e-6
