from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import scipy
import scipy.sparse
import scipy.sparse.linalg as sla

import h2bem


def steps_of(method, matrix, b, **options):
    steps = []
    x, info = method(matrix, b, atol=0, callback=steps.append, **options)
    assert info == 0
    assert np.linalg.norm(matrix @ x - b) <= 2e-5 * np.linalg.norm(b)
    return len(steps)


def test_the_operators_obey_their_identities(server, error):
    mesh = server.mesh("sphere:8")
    ones = np.ones(len(mesh.triangles))
    assert error(server.single_layer(mesh) @ ones, mesh.areas) < 1e-2
    assert error(server.double_layer(mesh) @ ones, -mesh.areas / 2) < 2e-4
    assert error(server.adjoint_double_layer(mesh).T @ ones, -mesh.areas / 2) < 2e-4
    assert error(server.mass(mesh) @ ones, mesh.areas) < 1e-8
    # The hypersingular operator has the eigenvalue n (n + 1) / (2n + 1), here for n = 1.
    z = mesh.vertices[:, 2]
    assert error(server.hypersingular(mesh) @ z, 2 / 3 * (server.mass(mesh, space="p1") @ z)) < 2e-2


def test_a_product_is_the_commands(server, command, tmp_path, noise):
    x = noise(146, 2)
    np.save(tmp_path / "x.npy", x)
    flags = "--operator=double-layer", "--wavenumber=2+1i", "--trial-space=p1", "--tolerance=1e-3"
    command("apply", "sphere:6", *flags, "--in=x.npy", "--out=y.npy")
    matrix = server.double_layer("sphere:6", wavenumber=2 + 1j, trial_space="p1", tolerance=1e-3)
    assert isinstance(matrix, sla.LinearOperator)
    assert (matrix.shape, matrix.dtype) == ((288, 146), complex)
    assert np.array_equal(matrix @ x, np.load(tmp_path / "y.npy"))


@pytest.mark.parametrize("wavenumber", [0, 1.5])
@pytest.mark.parametrize("is_complex", [False, True])
@pytest.mark.parametrize("is_local", [False, True])
def test_transposes_and_adjoints(server, noise, error, wavenumber, is_complex, is_local):
    remote = server.double_layer("sphere:4", wavenumber=wavenumber, trial_space="p1")
    dense = remote @ np.eye(66)
    matrix = remote.download() if is_local else remote
    assert error(matrix.toarray(), dense) < 1e-13
    for shape in (), (1,), (3,):
        x, y = (noise(n, *shape, is_complex=is_complex) for n in (66, 128))
        assert (matrix @ x).dtype == np.result_type(dense, x)
        assert error(matrix @ x, dense @ x) < 1e-13
        assert error(matrix.T @ y, dense.T @ y) < 1e-13
        assert error(matrix.H @ y, dense.conj().T @ y) < 1e-13
        assert error(matrix.H.T @ x, dense.conj() @ x) < 1e-13


def test_x_may_have_any_layout_and_type(server, error):
    matrix = server.single_layer("sphere:2")
    x = np.arange(32.0 * 6).reshape(32, 6)
    y = matrix @ x
    for same in np.asfortranarray(x), x.astype(">f4"), x.astype(int), x.tolist():
        assert np.array_equal(matrix @ same, y)
    assert error(matrix @ x[:, ::-2], y[:, ::-2]) < 1e-14
    assert np.array_equal(matrix._matmat(scipy.sparse.csr_matrix(x)), y)
    assert (matrix @ np.empty((32, 0))).shape == (32, 0)
    assert y.flags.writeable


def test_a_product_may_exceed_a_message(server, noise, error):
    mesh = server.mesh("sphere:16")
    x = noise(2048, 150, is_complex=True)
    assert error(server.mass(mesh) @ x, mesh.areas[:, None] * x) < 1e-8


def test_a_sum_is_one_matrix(server, noise, error):
    options = {"wavenumber": 2, "tolerance": 1e-6}
    terms = {"mass": 0.5, "double-layer": 1, "single_layer": -2j}
    whole = server.operator("sphere:5", terms, **options)
    parts = [
        weight * server.operator("sphere:5", kind, **options) for kind, weight in terms.items()
    ]
    x = noise(200)
    assert error(whole @ x, (parts[0] + parts[1] + parts[2]) @ x) < 3e-6
    assert whole.info.terms == {"single_layer": -2j, "double_layer": 1, "mass": 0.5}
    assert server.single_layer("sphere:5").info.terms == {"single_layer": 1}


@pytest.mark.parametrize(
    ("terms", "space"),
    [
        ("single_layer", "p0"),
        ("single_layer", "p1"),
        ({"hypersingular": 1, "mass": 1}, "p1"),
        ("mass", "p1"),
    ],
)
def test_the_preconditioner_halves_the_steps_of_cg(server, noise, terms, space):
    matrix = server.operator("sphere:24", terms, space=space)
    b = noise(matrix.shape[0])
    assert steps_of(sla.cg, matrix, b, M=matrix.preconditioner()) <= steps_of(sla.cg, matrix, b) / 2


def test_a_complex_preconditioner_has_its_adjoint(server, error):
    inverse = server.operator("sphere:2", {"single_layer": 2j}, wavenumber=1).preconditioner()
    dense = inverse.toarray()
    assert error(dense.T, dense) < 1e-12
    assert error(inverse.H @ np.eye(32), dense.conj().T) < 1e-12
    assert np.linalg.eigvalsh((2j * dense).real).min() > 0


def test_errors_keep_the_servers_message(server):
    with pytest.raises(h2bem.InvalidArgumentError, match=r"tolerance is 0\.5") as caught:
        server.single_layer("sphere:2", tolerance=0.5)
    assert isinstance(caught.value, ValueError)
    assert caught.value.code == "INVALID_ARGUMENT"
    with pytest.raises(h2bem.FailedPreconditionError, match="needs a mass matrix"):
        server.double_layer("sphere:2").preconditioner()
    with pytest.raises(ValueError, match="one of p0, p1, p1_zero_rim"):
        server.single_layer("sphere:2", space="p2")
    with pytest.raises(TypeError, match="leaf_size"):
        server.single_layer("sphere:2", expert={"leaf": 3})
    with pytest.raises(TypeError, match="'tolerence': see 'tolerance'"):
        server.single_layer("sphere:2", tolerence=1e-3)
    matrix = server.single_layer("sphere:2")
    for each in matrix, matrix.download():
        with pytest.raises(ValueError, match=r"entry 3 of vector 0 in x is nan"):
            each @ np.where(np.arange(32) == 3, np.nan, 1)
        with pytest.raises(ValueError, match="masked entries"):
            each @ np.ma.masked_less(np.arange(32), 3)


def test_a_coarse_mesh_gets_a_warning_at_the_callers_line(server):
    with pytest.warns(h2bem.ResultWarning, match="elements to a wavelength") as caught:
        server.single_layer("sphere:2", wavenumber=5)
    assert caught[0].filename == __file__


def test_check_finds_an_experts_error(server):
    assert server.single_layer("sphere:8").check().error < 1e-4
    assert server.single_layer("sphere:8", expert={"aca_epsilon": 0.1}).check().error > 1e-4


def test_threads_share_an_operator(server, noise):
    matrix, vectors = server.single_layer("sphere:6"), noise(16, 288)
    with ThreadPoolExecutor(4) as pool:
        assert np.array_equal(list(pool.map(matrix.dot, vectors)), [matrix @ x for x in vectors])


def test_pin_and_delete_reach_the_server(start_server):
    running = start_server()
    with h2bem.connect(running.address) as server:
        matrix = server.single_layer("sphere:2")
        y = matrix @ np.ones(32)
        matrix.pin()
        running.kill()
        running.start()
        assert np.array_equal(matrix @ np.ones(32), y)
        assert [each["pinned"] for each in running.list("operators")] == [True]
        matrix.delete()
        assert running.list("operators") == []
        assert np.array_equal(matrix @ np.ones(32), y)


def test_products_have_the_batch_shapes_of_scipy_1_18(server, noise, error):
    matrix = server.double_layer("sphere:2", trial_space="p1", wavenumber=1)
    dense = matrix.toarray()
    # Earlier releases refuse a batch before it gets here.
    takes_batches = np.lib.NumpyVersion(scipy.__version__) >= "1.18.0"
    matvec, rmatvec, matmat = (
        getattr(matrix, name if takes_batches else f"_{name}")
        for name in ("matvec", "rmatvec", "matmat")
    )
    for batch in (), (1,), (18,), (2, 3):
        x, y, block = noise(*batch, 18), noise(*batch, 32), noise(*batch, 18, 4)
        assert error(matvec(x), x @ dense.T) < 1e-12
        assert error(rmatvec(y), y @ dense.conj()) < 1e-12
        assert error(matmat(block), dense @ block) < 1e-12
