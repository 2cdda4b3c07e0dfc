import struct

import numpy as np
import pytest

import h2bem
from h2bem._local.file import read_messages, write_messages


@pytest.mark.parametrize("tolerance", [1e-3, 1e-7])
@pytest.mark.parametrize("wavenumber", [0, 3])
@pytest.mark.parametrize(
    ("kind", "space", "trial_space"),
    [
        ("single_layer", "p0", "p0"),
        ("single_layer", "p1", "p1"),
        ("double_layer", "p0", "p1"),
        ("adjoint_double_layer", "p0", "p0"),
        ("hypersingular", "p1", "p1"),
        ("mass", "p1", "p0"),
    ],
)
def test_it_multiplies_as_the_server_does(
    server, noise, error, kind, space, trial_space, wavenumber, tolerance
):
    options = {"wavenumber": wavenumber, "tolerance": tolerance}
    remote = server.operator("sphere:16", kind, space=space, trial_space=trial_space, **options)
    local = remote.download()
    assert kind == "mass" or any(block.is_far for block in local.blocks)
    assert (local.shape, local.dtype, local.info) == (remote.shape, remote.dtype, remote.info)
    x, y = noise(remote.shape[1]), noise(remote.shape[0], 2, is_complex=True)
    assert error(local @ x, remote @ x) < 1e-12
    assert error(local.H @ y, remote.H @ y) < 1e-12


def test_unknowns_without_a_function_have_zero_rows(server, noise, error):
    sphere = server.mesh("sphere:12")
    flat = [[*sphere.triangles[0, :2], sphere.triangles[0, 0]]]
    with pytest.warns(h2bem.MeshWarning):
        bowl = server.mesh(
            (sphere.vertices, [*flat, *sphere.triangles[sphere.centroids[:, 2] > 0]])
        )
    for remote in server.single_layer(bowl), server.hypersingular(bowl, space="p1_zero_rim"):
        x = noise(remote.shape[1])
        y = remote.download() @ x
        assert error(y, remote @ x) < 1e-12
        assert (y == 0).any()


@pytest.mark.parametrize("kind", ["single_layer", "double_layer"])
def test_its_blocks_make_up_the_matrix(server, error, kind):
    remote = server.operator("sphere:10", kind, wavenumber=1, tolerance=1e-2)
    local = remote.download()
    dense = np.zeros(local.shape, complex)
    for block in local.blocks:
        rows, columns = local.rows.unknowns(block.rows), local.columns.unknowns(block.columns)
        dense[np.ix_(rows, columns)] = local.submatrix(block)
        if local.info.symmetric:
            dense[np.ix_(columns, rows)] = local.submatrix(block).T
    assert error(dense, remote.toarray()) < 1e-12
    assert any(block.is_far and block.rows.children for block in local.blocks)
    for cluster in local.rows.clusters:
        centroids = remote.mesh.centroids[local.rows.unknowns(cluster)]
        assert np.all((cluster.box[0] <= centroids) & (centroids <= cluster.box[1]))
        assert cluster.basis().shape == (cluster.size, cluster.rank)


def test_files_go_both_ways_between_it_and_the_command(server, command, tmp_path, noise, error):
    flags = "--operator=double-layer", "--wavenumber=2", "--trial-space=p1"
    command("assemble", "sphere:20", *flags, "--out=theirs.h2op")
    remote = server.double_layer("sphere:20", wavenumber=2, trial_space="p1")
    x = noise(remote.shape[1])
    assert error(h2bem.load(tmp_path / "theirs.h2op") @ x, remote @ x) < 1e-12

    remote.save(tmp_path / "ours.h2op")
    assert (tmp_path / "ours.h2op").stat().st_size > 4 << 20
    np.save(tmp_path / "x.npy", x)
    command("apply", "ours.h2op", "--in=x.npy", "--out=y.npy")
    assert error(np.load(tmp_path / "y.npy"), remote @ x) < 1e-12


def test_an_upload_is_as_compact_as_its_original(server, tmp_path, noise, error):
    original = server.single_layer("sphere:16")
    original.save(tmp_path / "v.h2op")
    x = noise(2048)
    with h2bem.connect() as other:
        uploaded = other.upload(tmp_path / "v.h2op")
        assert error(uploaded @ x, original @ x) < 1e-12
        assert uploaded.info.bytes < 1.1 * original.info.bytes
        with pytest.raises(h2bem.FailedPreconditionError, match="lacks this operator's mesh"):
            uploaded.preconditioner()
        with pytest.raises(ValueError, match="another mesh"):
            other.upload(tmp_path / "v.h2op", "sphere:15")
        inverse = other.upload(tmp_path / "v.h2op", original.mesh).preconditioner()
        assert np.array_equal(inverse @ x, original.preconditioner() @ x)


def test_a_matrix_may_span_messages(server, tmp_path, noise, error):
    remote = server.double_layer("sphere:10", expert={"leaf_size": 1000})
    remote.save(tmp_path / "k.h2op")
    local, x = h2bem.load(tmp_path / "k.h2op"), noise(800)
    assert max(block.entries.nbytes for block in local.blocks) > 1 << 20
    assert error(local @ x, remote @ x) < 1e-12


@pytest.fixture
def saved(server, tmp_path):
    path = tmp_path / "v.h2op"
    server.single_layer("sphere:6", tolerance=1e-2).save(path)
    return path


def test_damage_to_a_file_is_found(saved):
    whole = saved.read_bytes()
    places = [*range(12, 40), *range(40, len(whole), len(whole) // 50)]
    flipped = [whole[:at] + bytes([whole[at] ^ 4]) + whole[at + 1 :] for at in places]
    for content in *flipped, *(whole[:at] for at in places), whole + b"\0":
        saved.write_bytes(content)
        with pytest.raises(h2bem.DataLossError, match=r"v\.h2op: the file is"):
            h2bem.load(saved)
    saved.write_bytes(whole[:8] + struct.pack("<I", 2) + whole[12:])
    with pytest.raises(h2bem.UnimplementedError, match="version 2"):
        h2bem.load(saved)
    saved.write_text("solid part")
    with pytest.raises(ValueError, match="not an operator file"):
        h2bem.load(saved)


def overlap(parts):
    first, *others = (each for each in parts["blocks"].blocks if each.kind == each.KIND_NEAR)
    other = next(each for each in others if each.row_cluster != each.column_cluster)
    removed = len(first.piece.data) - len(other.piece.data)
    first.CopyFrom(other)
    first.row_cluster, first.column_cluster = other.column_cluster, other.row_cluster
    first.piece.row_count, first.piece.column_count = (
        other.piece.column_count,
        other.piece.row_count,
    )
    parts["header"].data_bytes -= removed


def fill(piece, byte):
    piece.data = byte * len(piece.data)


@pytest.mark.parametrize(
    ("spoil", "words"),
    [
        (lambda parts: fill(parts["permutation"].piece, b"\0"), "permutation is none"),
        (lambda parts: fill(parts["blocks"].blocks[0].piece, b"\xff"), "not finite"),
        (lambda parts: parts["blocks"].blocks.pop(), "not the header's"),
        (lambda parts: parts["clusters"].clusters[0].children.append(0), "cannot have the child"),
        (lambda parts: setattr(parts["clusters"].clusters[-1], "rank", 1 << 30), "shape|missing"),
        (lambda parts: setattr(parts["header"].source, "row_count", 1 << 50), "shape"),
        (lambda parts: setattr(parts["blocks"].blocks[0], "row_cluster", -1), "unknown cluster"),
        (lambda parts: setattr(parts["blocks"].blocks[0].piece, "first_entry", 1), "continue"),
        (lambda parts: setattr(parts["blocks"].blocks[0], "kind", 9), "newer h2bem"),
        (overlap, "overlap"),
    ],
)
def test_nonsense_with_right_checksums_is_refused(saved, spoil, words):
    with saved.open("rb") as file:
        messages = list(read_messages(file))
    spoil({name: getattr(each, name) for each in messages for name in [each.WhichOneof("part")]})
    write_messages(saved, messages)
    with pytest.raises(h2bem.Error, match=words):
        h2bem.load(saved)


def test_a_failed_save_leaves_the_earlier_file(saved):
    def interrupted():
        yield from h2bem.load(saved)._messages()
        raise KeyboardInterrupt

    before = saved.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        write_messages(saved, interrupted())
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]
    with pytest.raises(FileNotFoundError, match=r"nowhere/v\.h2op"):
        h2bem.load(saved).save(saved.parent / "nowhere/v.h2op")
