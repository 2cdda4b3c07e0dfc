import numpy as np
import pytest
from matplotlib import pyplot

import h2bem
import h2bem.plot


@pytest.fixture(autouse=True)
def _draw_and_close():
    yield
    for number in pyplot.get_fignums():
        pyplot.figure(number).canvas.draw()
    pyplot.close("all")


def test_a_surface_shows_a_load_by_triangle(server):
    solution = server.solve("sphere:4", wavenumber=1, exterior=True, neumann=["x", "y"])
    (faces,) = h2bem.plot.surface(solution, load=1).collections
    expected = abs(solution.values[:, 1])[solution.mesh.triangles].mean(axis=1)
    assert np.array_equal(faces.get_array(), expected)
    assert faces.colorbar.ax.get_ylabel() == "|dirichlet|"
    (faces,) = h2bem.plot.surface(solution.mesh, solution.mesh.areas, limits=(0, 2)).collections
    assert np.array_equal(faces.get_array(), solution.mesh.areas)
    assert faces.get_clim() == (0, 2)
    axes = h2bem.plot.surface(solution, where=solution.mesh.centroids[:, 2] > 0)
    assert (len(axes.collections[0].get_array()), axes.get_zlim()) == (64, (0, 1))
    with pytest.raises(ValueError, match="there are 3 values"):
        h2bem.plot.surface(solution, [1, 2, 3])


def test_a_surface_shows_a_refined_mesh_and_the_error(server, cube):
    solution = server.capacitance(cube, accuracy=1e-2).solution
    refined = solution.refined_mesh
    (faces,) = h2bem.plot.surface(refined).collections
    assert np.array_equal(faces.get_array(), refined.values[:, 0])
    assert faces.colorbar.ax.get_ylabel() == "charge_density"
    for subject in solution, refined:
        (faces,) = h2bem.plot.surface(subject, subject.error_shares).collections
        assert np.array_equal(faces.get_array(), subject.error_shares)


def test_a_dipoles_pattern_is_a_figure_of_eight(server):
    solution = server.solve("sphere:6", wavenumber=1, exterior=True, neumann="nz")
    angles, levels = h2bem.plot.polar(solution, plane="yz").lines[0].get_data()
    assert 10 ** (levels / 20) == pytest.approx(abs(np.sin(angles)), abs=0.011)


def test_a_sweep_has_a_curve_for_each_step(server):
    sweep = server.sweep("sphere:4", frequencies=[20, 50], exterior=True, dirichlet="z + 1")
    lines = h2bem.plot.polar(sweep).lines
    assert [line.get_label() for line in lines] == ["20 Hz", "50 Hz"]
    assert np.array_equal(lines[1].get_ydata(), h2bem.plot.polar(sweep[1]).lines[0].get_ydata())
    with pytest.raises(ValueError, match="load is 3"):
        h2bem.plot.polar(sweep, load=3)
    with pytest.raises(ValueError, match="projection='polar'"):
        h2bem.plot.polar(sweep, ax=pyplot.figure().add_subplot())


@pytest.mark.parametrize("kind", ["single_layer", "double_layer"])
def test_the_blocks_cover_the_matrix_and_have_their_ranks(server, kind):
    local = server.operator("sphere:12", kind).download()
    axes = h2bem.plot.blocks(local)
    paths = [path for collection in axes.collections for path in collection.get_paths()]
    assert sum(np.ptp(path.vertices, axis=0).prod() for path in paths) == 1152**2
    written = {int(text.get_text()) for text in axes.texts}
    assert written
    assert written <= {block.rank for block in local.blocks if block.is_far}


def test_a_matrix_without_far_blocks_is_drawn(server):
    near, far = h2bem.plot.blocks(server.single_layer("sphere:1")).collections
    assert (len(near.get_paths()), len(far.get_paths())) == (1, 0)
