"""Meshes and values as users really have them."""

import unicodedata

import meshio
import numpy as np
import pytest

import h2bem

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1.0]])
FACES = np.array([[0, 2, 1], [0, 1, 3], [1, 2, 3], [0, 3, 2]])


def test_a_hanging_vertex_is_joined_and_arrays_keep_their_numbering(server):
    vertices = np.vstack([CORNERS, [0.5, 0, 0]])
    triangles = np.vstack([FACES[[0, 2, 3]], [[0, 4, 3], [4, 1, 3]]])
    with pytest.warns(h2bem.MeshWarning, match="1 hanging vertex"):
        mesh = server.mesh((vertices, triangles))
    assert mesh.closed
    assert np.array_equal(mesh.triangles, triangles)
    solution = server.solve(mesh, dirichlet=lambda x, y, z: x + 2 * z)
    assert solution.values == pytest.approx(mesh.normals @ [1, 0, 2], abs=1e-2)
    mass = server.mass(mesh, space="p0", trial_space="p1")
    assert mass @ vertices[:, 0] == pytest.approx(mesh.areas * mesh.centroids[:, 0], abs=1e-7)


def test_a_volume_with_one_named_face(server):
    volume = meshio.Mesh(
        CORNERS,
        [("tetra", [[0, 1, 2, 3]]), ("triangle", FACES[:1])],
        cell_data={"gmsh:physical": [[1], [1]]},
        field_data={"cabinet": [1, 3], "piston": [1, 2]},
    )
    with pytest.warns(h2bem.MeshWarning) as notices:
        face = server.mesh(volume)
    assert len(face.triangles) == 1
    assert any('surface="boundary"' in str(each.message) for each in notices)
    with pytest.warns(h2bem.MeshWarning, match="Took the boundary"):
        whole = server.mesh(volume, surface="boundary")
    assert whole.closed
    assert {name: len(each.triangles) for name, each in whole.groups.items()} == {
        "piston": 1,
        "cabinet": 4,
    }
    with pytest.raises(h2bem.InvalidArgumentError, match="surface is 'all'"):
        server.mesh(volume, surface="all")


def test_included_files_give_the_commands_mesh(start_server, command, tmp_path):
    (tmp_path / "parts").mkdir()
    grids = "".join(f"GRID,{i + 1},,{x},{y},{z}\r\n" for i, (x, y, z) in enumerate(CORNERS))
    (tmp_path / "parts/nodes.bdf").write_bytes(grids.encode() + b"ENDDATA\r\nINCLUDE 'none'")
    cards = "".join(f"CTRIA3,{i + 1},7,{a},{b},{c}\n" for i, (a, b, c) in enumerate(FACES + 1))
    deck = tmp_path / "main.bdf"
    deck.write_text(
        f"INCLUDE 'alter'\nBEGIN BULK\nInclude 'parts\\\n  nodes.bdf'\n{cards}"
        "$ANSA_NAME_COMMENT;7;PSHELL;cone;;\nENDDATA\n"
    )
    running = start_server()
    command("mesh", "main.bdf", f"--server={running.address}")
    with h2bem.connect(running.address) as server:
        mesh = server.mesh(deck)
        assert len(running.list("meshes")) == 1
        assert list(mesh.groups) == ["cone"]
        assert "7" in mesh.groups
        assert mesh.groups["7"] is mesh.groups.get("7") is mesh.groups["cone"]
        deck.write_text("*Heading\n*INCLUDE, INPUT=main.bdf\n")
        with pytest.raises(h2bem.InvalidArgumentError, match=r"line 2: .* includes itself"):
            server.mesh(deck)


def test_names_are_found_in_any_unicode_form_and_with_commas(server):
    name = "électrode, left"
    mesh = server.mesh((CORNERS, FACES), groups={unicodedata.normalize("NFD", name): range(4)})
    assert len(mesh.groups[name].triangles) == 4
    assert server.capacitance(mesh, conductors=name).farads == server.capacitance(mesh).farads


def test_units_are_read_as_they_are_written(server):
    for unit, metres in ("MM", 1e-3), ("micron", 1e-6), ("Millimeters", 1e-3), ("µm", 1e-6):
        assert server.mesh("sphere:1", unit=unit).bounds[1, 0] == metres
    sweep = server.sweep(
        "sphere:1", unit="mm", frequencies=["1.1kHz", 50], neumann=1, exterior=True
    )
    assert [each.frequency for each in sweep] == [1100, 50]
    for frequency in "1,000", "1mHz":
        with pytest.raises(h2bem.InvalidArgumentError, match=frequency):
            server.solve("sphere:1", frequency=frequency, neumann=1)
    with pytest.warns(h2bem.ResultWarning, match="relative to the vacuum"):
        server.capacitance("sphere:1", relative_permittivity=8.854e-12)


def test_the_far_field_says_that_it_leaves_out_a_point_source(server):
    source = h2bem.PointSource([0, 0, 2])
    solution = server.solve("sphere:2", wavenumber=1, neumann=0, incident=source)
    with pytest.warns(h2bem.ResultWarning, match="total=True adds it"):
        scattered = solution.far_field([0, 0, 1])
    assert solution.far_field([0, 0, 1], total=False) == scattered
    total = solution.far_field([0, 0, 1], total=True)
    assert total - scattered == pytest.approx(np.exp(-2j) / (4 * np.pi))
