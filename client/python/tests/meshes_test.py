import warnings
from pathlib import Path

import meshio
import numpy as np
import pytest
import trimesh

import h2bem

SAMPLES = Path(__file__).resolve().parents[3] / "engine/mesh/samples"
CORNERS = np.array([[0, 0, 0], [6, 0, 0], [0, 6, 0], [0, 0, 6.0]])
FACES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]])


def test_every_form_gives_the_same_mesh(server, tmp_path):
    solid = trimesh.Trimesh(CORNERS, FACES)
    solid.export(tmp_path / "corner.off")
    forms = (
        (CORNERS, FACES),
        [CORNERS.tolist(), FACES.tolist()],
        (np.asfortranarray(CORNERS, np.float32), FACES.astype(float)),
        solid,
        meshio.Mesh(
            CORNERS, [("line", [[0, 1]]), ("triangle", FACES[:1]), ("triangle", FACES[1:])]
        ),
        tmp_path / "corner.off",
        str(tmp_path / "corner.off"),
    )
    for form in forms:
        mesh = server.mesh(form)
        assert np.array_equal(mesh.vertices, CORNERS)
        assert np.array_equal(mesh.triangles, FACES)
    assert (mesh.closed, mesh.components, mesh.volume) == (True, 1, pytest.approx(36))
    assert mesh.areas == pytest.approx([18, 18, 18 * np.sqrt(3), 18])
    assert np.array_equal(mesh.normals[0], [0, 0, -1])
    assert np.array_equal(mesh.centroids[2], [2, 2, 2])


@pytest.mark.parametrize(
    "name",
    [
        "gmsh/gmsh_22_groups.msh",
        "gmsh/gmsh_41_groups.msh",
        "obj/meshio.obj",
    ],
)
def test_a_meshio_mesh_is_its_file(server, name):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        ours = server.mesh(meshio.read(SAMPLES / name, "gmsh" if ".msh" in name else None))
        theirs = server.mesh(SAMPLES / name)
    assert np.array_equal(ours.vertices[ours.triangles], theirs.vertices[theirs.triangles])
    assert ours.groups == theirs.groups
    for group in theirs.groups.values():
        assert np.array_equal(ours.groups[group.name].triangles, group.triangles)
        assert theirs.areas[group.triangles].sum() == pytest.approx(group.area)


def test_a_meshio_volume_gives_its_boundary(server):
    with pytest.warns(h2bem.MeshWarning) as caught:
        mesh = server.mesh(meshio.read(SAMPLES / "vtu/meshio_volume.vtu"))
    assert "boundary of 4 volume elements" in str(caught[0].message)
    assert (mesh.closed, len(mesh.triangles), mesh.volume) == (True, 16, pytest.approx(0.5))


def test_meshios_cell_sets_are_groups_that_may_overlap(server):
    sets = {"floor": [np.array([0])], "flat sides": [np.array([0, 1, 3])], "wall": [np.array([3])]}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        mesh = server.mesh(meshio.Mesh(CORNERS, [("triangle", FACES)], cell_sets=sets))
    assert np.array_equal(mesh.triangles, FACES)
    assert {name: group.area for name, group in mesh.groups.items()} == {
        "floor": 18,
        "flat sides": 54,
        "wall": 18,
    }


def test_arrays_take_groups_as_masks_or_indices(server):
    mesh = server.mesh((CORNERS, FACES), groups={"a": [False, False, True, True], "b": [1]})
    assert {name: list(each.triangles) for name, each in mesh.groups.items()} == {
        "a": [2, 3],
        "b": [1],
    }
    for bad in [4], [True], [0.5]:
        with pytest.raises(ValueError, match="'a' must be a mask of 4 cells"):
            server.mesh((CORNERS, FACES), groups={"a": bad})


def test_meshios_plane_and_curved_cells_are_flat_triangles(server):
    points = [[0, 0], [1, 0], [0, 1], [0.5, 0], [0.5, 0.5], [0, 0.5], [1, -1], [0, -1]]
    cells = [("triangle6", [[0, 1, 2, 3, 4, 5]]), ("quad", [[0, 7, 6, 1]])]
    with pytest.warns(h2bem.MeshWarning) as caught:
        assert server.mesh(meshio.Mesh(points, cells)).area == 1.5
    assert "1 second-order element" in str(caught[0].message)
    with pytest.raises(ValueError, match="type polygon"):
        server.mesh(meshio.Mesh(points, [("polygon", [[0, 7, 6, 1, 2]])]))


def test_repairs_become_warnings(server):
    spare = np.vstack([[9, 9, 9], CORNERS]), np.vstack([FACES[:3], FACES[3, ::-1]]) + 1
    with pytest.warns(h2bem.MeshWarning) as caught:
        mesh = server.mesh(spare)
    assert [str(each.message) for each in caught] == [each.message for each in mesh.findings]
    assert caught[0].filename == __file__
    assert [(each.kind, each.triangles) for each in mesh.findings] == [
        ("unused_vertices", ()),
        ("flipped_triangles", (3,)),
    ]
    assert np.array_equal(mesh.source_vertices, [1, 2, 3, 4])
    with pytest.warns(h2bem.MeshWarning):
        assert server.mesh(spare, repair=False).findings[1].warning


def test_a_clean_stl_file_has_no_warning(server, tmp_path):
    trimesh.Trimesh(CORNERS, FACES).export(tmp_path / "corner.stl")
    assert server.mesh(tmp_path / "corner.stl", unit="mm").volume == pytest.approx(36e-9)


def test_a_mesh_may_exceed_a_message(server):
    sphere = server.mesh("sphere:180")
    assert sphere.vertices.nbytes + sphere.triangles.nbytes > 4 << 20
    again = server.mesh((sphere.vertices, sphere.triangles), unit=2)
    assert np.array_equal(again.vertices, 2 * sphere.vertices)


@pytest.mark.parametrize(
    ("source", "kind", "words"),
    [
        ((CORNERS.T, FACES), ValueError, r"vertices has the shape \(3, 4\).*transpose"),
        ((CORNERS, FACES + 1), ValueError, "triangle 1 refers to vertex 4"),
        ((CORNERS, FACES + (1 << 32)), ValueError, "vertex 4294967296"),
        ((CORNERS, FACES + 0.5), ValueError, "whole numbers"),
        ((CORNERS * 1j, FACES), ValueError, "must be real"),
        ((CORNERS + np.inf, FACES), ValueError, "finite"),
        ((CORNERS, FACES[:0]), ValueError, "no triangles"),
        ("sphere:many", ValueError, "whole number"),
        ("missing.stl", FileNotFoundError, r"missing\.stl"),
        (__file__, ValueError, r"meshes_test\.py"),
        (trimesh.Scene(), TypeError, 'force="mesh"'),
    ],
)
def test_a_bad_mesh_is_refused_with_its_cause(server, source, kind, words):
    with pytest.raises(kind, match=words):
        server.mesh(source)


def test_a_unit_is_known_and_given_once(server):
    with pytest.raises(ValueError, match="unit is 'furlong'"):
        server.mesh("sphere:1", unit="furlong")
    with pytest.raises(ValueError, match="has its unit already"):
        server.single_layer(server.mesh("sphere:1"), unit="mm")
