import os
import signal
import socket
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest

import h2bem
from h2bem._progress import Bar
from h2bem._rpc.address import bypasses_proxy
from h2bem.v1.job_service_pb2 import Job

ONES = np.ones(128)

CERTIFICATES = """
key() {
  name=$1
  shift
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 \
    -subj "/CN=$name" -keyout "$name.key" -out "$name.pem" "$@" 2>/dev/null
}
key ca
key other-ca
for name in server client; do
  key $name -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE \
    -addext subjectAltName=DNS:h2bem.test
done
printf '# ours\nsesame\n' >tokens
"""


@pytest.fixture
def secrets(tmp_path, monkeypatch):
    """Makes them in the working folder, and gives a server's flags."""
    monkeypatch.chdir(tmp_path)
    subprocess.run(["sh", "-ec", CERTIFICATES], check=True)
    return "--tls-cert=server.pem", "--tls-key=server.key", "--token-file=tokens"


def works(*address, **options):
    with h2bem.connect(*address, **options) as server:
        return (server.single_layer("sphere:4") @ ONES).sum() == pytest.approx(4 * np.pi, rel=0.1)


def test_tls_and_tokens(start_server, secrets, monkeypatch):
    address = start_server(*secrets).address
    tls = {"tls_ca": "ca.pem", "tls_server_name": "h2bem.test"}
    assert works(address, token="sesame", **tls)
    for options, kind, words in [
        (tls, h2bem.UnauthenticatedError, "give token or token_file"),
        ({**tls, "token": "barley"}, h2bem.UnauthenticatedError, "token"),
        ({"token": "sesame"}, h2bem.UnavailableError, "give tls=True"),
        ({"tls_ca": "ca.pem"}, h2bem.UnavailableError, "tls_server_name"),
        ({**tls, "tls_ca": "other-ca.pem"}, h2bem.UnavailableError, "tls_ca|trust"),
        ({**tls, "tls_ca": "tokens"}, ValueError, "tokens holds no certificate"),
        ({**tls, "tls_cert": "client.pem"}, ValueError, "go together"),
    ]:
        with pytest.raises(kind, match=words) as caught:
            h2bem.connect(address, **options)
        assert "sesame" not in str(caught.value)

    Path("windows").write_text("# ours\r\n\r\nsesame\r\n", encoding="utf-16")
    variables = {"SERVER": address, "TOKEN_FILE": "windows", **tls}
    for name, value in variables.items():
        monkeypatch.setenv(f"H2BEM_{name.upper()}", value)
    with h2bem.connect() as shared, h2bem.connect("") as private:
        assert shared.addresses == (address,)
        assert private.addresses[0].startswith("unix:")


def test_mutual_tls(start_server, secrets):
    address = start_server(*secrets, "--tls-client-ca=ca.pem").address
    options = {"tls_ca": "ca.pem", "tls_server_name": "h2bem.test", "token_file": "tokens"}
    assert works(address, tls_cert="client.pem", tls_key="client.key", **options)
    with pytest.raises(h2bem.UnauthenticatedError, match="give tls_cert"):
        h2bem.connect(address, **options)


def resolve_as(monkeypatch, *numbers):
    found = [(socket.AF_INET, socket.SOCK_STREAM, 0, "", (number, 0)) for number in numbers]
    monkeypatch.setattr(socket, "getaddrinfo", lambda *_, **__: found)


def test_a_token_does_not_leave_the_machine_in_clear(monkeypatch):
    resolve_as(monkeypatch)
    with pytest.raises(h2bem.FailedPreconditionError, match="in clear"):
        h2bem.connect("h2bem.test:1", token="sesame")


def test_each_address_of_a_name_is_a_replica(start_server, secrets, monkeypatch):
    port = start_server(*secrets).address.rpartition(":")[2]
    start_server(*secrets, address=f"127.0.0.2:{port}")
    resolve_as(monkeypatch, "127.0.0.2", "127.0.0.1")
    with h2bem.connect(f"h2bem.test:{port}", tls_ca="ca.pem", token="sesame") as server:
        assert server.addresses == (f"127.0.0.1:{port}", f"127.0.0.2:{port}")


def test_a_connection_outlives_all_its_first_replicas(start_server, monkeypatch):
    first = start_server(address="127.0.0.2:0")
    port = first.address.rpartition(":")[2]
    second = start_server(address=f"127.0.0.3:{port}")
    resolve_as(monkeypatch, "127.0.0.2", "127.0.0.3")
    with h2bem.connect(f"h2bem.test:{port}") as server:
        matrix = server.single_layer("sphere:4")
        before = matrix @ ONES
        first.kill()
        second.kill()
        start_server(address=f"127.0.0.4:{port}")
        resolve_as(monkeypatch, "127.0.0.4")
        assert np.array_equal(matrix @ ONES, before)
        assert server.addresses == (f"127.0.0.4:{port}",)


@pytest.mark.parametrize(
    ("exempt", "applies"), [("localhost, .SVC", True), (".test,", False), ("", False)]
)
def test_no_proxy_applies_to_the_name_that_stood_for_an_address(monkeypatch, exempt, applies):
    monkeypatch.delenv("no_grpc_proxy", raising=False)
    monkeypatch.setenv("no_proxy", exempt)
    assert bypasses_proxy("192.0.2.1:1", "h2bem.team.svc") == applies


def test_a_wait_for_memory_is_logged_once_without_a_bar(caplog):
    with Bar("solving", is_shown=False) as bar:
        for is_waiting in False, True, True:
            bar.show_job(Job(state=Job.STATE_QUEUED, waiting_for_memory=is_waiting))
    assert ["waits for memory" in message for message in caplog.messages] == [True]


def test_a_small_server_takes_many_shapes_vectors_and_points(start_server, noise, error):
    running = start_server("--memory=60MB", "--max-points=5000", "--threads=1")
    with h2bem.connect(running.address) as server:
        matrix = server.single_layer("sphere:8")
        for size in range(2, 40):
            server.mesh("sphere:48", unit=size)
        assert len(running.list("meshes")) < 39
        x = noise(512, 1500, is_complex=True)
        assert error(matrix @ x, matrix.toarray() @ x) < 1e-12
        distances = np.arange(2, 9002)
        field = server.capacitance("sphere:8").solution.field(np.outer(distances, [1, 0, 0]))
        assert error(field.values[:, 0], 1 / distances) < 0.01
        with pytest.raises(h2bem.ResourceExhaustedError, match="the job needs more than"):
            server.single_layer("sphere:1500")


def test_an_interrupted_solve_leaves_no_solution(start_server, monkeypatch, wait_until):
    running = start_server()

    def interrupt_once_solved(_bar, _job):
        wait_until(lambda: running.list("solutions"))
        raise KeyboardInterrupt

    monkeypatch.setattr(Bar, "show_job", interrupt_once_solved)
    with h2bem.connect(running.address) as server:
        with pytest.raises(KeyboardInterrupt):
            server.solve("sphere:16", dirichlet="x")
        assert running.list("solutions") == []


def test_an_absent_server_is_named(start_server):
    gone, running = start_server(), start_server()
    gone.kill()
    with pytest.raises(ConnectionError, match=f"no connection to the server at {gone.address}"):
        h2bem.connect(gone.address)
    with pytest.warns(RuntimeWarning, match=f"{gone.address} is left out"):
        assert works(f"{gone.address}, {running.address}")
    with pytest.raises(ValueError, match="HOST:PORT"):
        h2bem.connect("gpu-node")


def test_it_picks_the_replica_that_the_command_picks(start_server, command, tmp_path):
    replicas = [start_server() for _ in range(3)]
    addresses = ",".join(each.address for each in replicas)
    with h2bem.connect(addresses) as server:
        for n in range(1, 7):
            command("mesh", f"sphere:{n}", f"--out={n}.off")
            for mesh in f"sphere:{n}", tmp_path / f"{n}.off":
                command("mesh", mesh, f"--server={addresses}", "--unit=mm")
                before = [len(each.list("meshes")) for each in replicas]
                server.mesh(mesh, unit="mm")
                assert [len(each.list("meshes")) for each in replicas] == before


def test_work_moves_on_when_its_replica_dies(start_server):
    replicas = [start_server() for _ in range(2)]
    with h2bem.connect([each.address for each in replicas], retry_for=0.5) as server:
        matrix = server.single_layer("sphere:4")
        solution = server.solve(matrix.mesh, dirichlet="x")
        y, field = matrix @ ONES, solution.field([0.5, 0, 0]).values
        (home,) = (each for each in replicas if each.list("operators"))
        home.kill()
        assert np.array_equal(matrix @ ONES, y)
        assert solution.field([0.5, 0, 0]).values == field
        for each in replicas:
            each.kill()
        with pytest.raises(h2bem.UnavailableError):
            matrix @ ONES


def test_a_sweep_uses_all_replicas_and_outlives_one(start_server, server):
    replicas = [start_server() for _ in range(3)]
    problem = {"wavenumbers": np.linspace(0.1, 2, 12), "dirichlet": "x"}
    seen = []

    def kill_one(solution):
        seen.append(solution.wavenumber)
        if len(seen) == 3:
            assert all(each.list("jobs") for each in replicas)
            replicas[1].kill()

    with h2bem.connect([each.address for each in replicas]) as cluster:
        sweep = cluster.sweep("sphere:10", on_step=kill_one, **problem)
        # Replicas get the steps one by one, so those share no work.
        steps = [server.solve("sphere:10", wavenumber=k, dirichlet="x") for k in seen]
        alone = h2bem.Sweep(steps, is_by_frequency=False)
        assert np.array_equal(sweep.field([0.3, 0, 0]).values, alone.field([0.3, 0, 0]).values)
    assert np.array_equal(sweep.values, alone.values)
    assert seen == list(problem["wavenumbers"])


def test_a_product_waits_for_a_restart(start_server):
    running = start_server()
    with h2bem.connect(running.address, retry_for=120) as server:
        matrix = server.single_layer("sphere:4")
        y = matrix @ ONES
        running.kill()
        restart = threading.Timer(0.3, running.start)
        restart.start()
        assert np.array_equal(matrix @ ONES, y)
        restart.join()


@pytest.mark.parametrize("is_durable", [False, True])
def test_a_download_outlives_a_restart(start_server, tmp_path, monkeypatch, error, is_durable):
    running = start_server(*[f"--state-dir={tmp_path}"] * is_durable)
    fractions = []

    def restart_once(bar, fraction):
        if fraction > 0.05 and max(fractions) <= 0.05:
            running.kill()
            running.start()
        fractions.append(fraction)

    with h2bem.connect(running.address, retry_for=120) as server:
        matrix = server.double_layer("sphere:64")
        with monkeypatch.context() as patch:
            patch.setattr(Bar, "show_job", lambda *_: None)
            patch.setattr(Bar, "show", restart_once)
            local = matrix.download()
        assert error(local @ matrix.mesh.areas, matrix @ matrix.mesh.areas) < 1e-12
    # It goes on where it stopped if the operator is the very same, and otherwise begins again.
    assert (fractions == sorted(fractions)) == is_durable


def start_python(script, **options):
    return subprocess.Popen([sys.executable, "-c", f"import h2bem\n{script}"], **options)


@pytest.mark.parametrize(
    "call",
    [
        "single_layer('sphere:64', wavenumber=10, tolerance=1e-8)",
        "sweep('sphere:48', wavenumbers=range(1, 7), dirichlet='x', tolerance=1e-6)",
    ],
)
def test_ctrl_c_cancels_the_job_and_leaves_the_connection(start_server, wait_until, call):
    running = start_server()
    script = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
server = h2bem.connect('{running.address}')
try:
    server.{call}
except KeyboardInterrupt:
    print(server.mass('sphere:1').shape, flush=True)
    input()
"""
    with start_python(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        try:
            wait_until(lambda: [job["state"] for job in running.list("jobs")] == ["running"])
            process.send_signal(signal.SIGINT)
            assert process.stdout.readline() == b"(8, 8)\n"
            assert [job["state"] for job in running.list("jobs")] == ["cancelled", "succeeded"]
        finally:
            process.kill()


def test_a_terminal_gets_a_progress_bar_and_a_pipe_none():
    script = """
h2bem._progress.Bar.DELAY_SECONDS = 0
h2bem.connect().single_layer('sphere:4')
"""
    with start_python(script, stderr=subprocess.PIPE) as process:
        assert b"assembling" not in process.stderr.read()
    assert process.returncode == 0
    screen, terminal = os.openpty()
    subprocess.run(["stty", "cols", "80", "rows", "24"], stdin=terminal, check=True)
    assert start_python(script, stderr=terminal).wait() == 0
    os.close(terminal)
    assert b"assembling" in os.read(screen, 10000)
    os.close(screen)


def processes_on(address):
    found = []
    for path in Path("/proc").glob("[0-9]*/cmdline"):
        try:
            if f"--listen={address}".encode() in path.read_bytes():
                found.append(int(path.parent.name))
        except OSError:
            continue
    return found


def test_a_private_server_ends_with_its_connection_or_its_parent(wait_until):
    with h2bem.connect(threads=1) as server:
        (address,) = server.addresses
        assert len(processes_on(address)) == 1
    assert processes_on(address) == []
    assert not Path(address.removeprefix("unix:")).parent.exists()

    script = "server = h2bem.connect()\nprint(*server.addresses, flush=True)\ninput()"
    with start_python(script, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        address = process.stdout.readline().strip()
        assert len(processes_on(address)) == 1
        process.kill()
    wait_until(lambda: processes_on(address) == [])


def test_a_private_servers_end_is_explained():
    with h2bem.connect() as server:
        os.kill(*processes_on(*server.addresses), signal.SIGKILL)
        with pytest.raises(h2bem.UnavailableError, match="killed by signal 9, perhaps for lack"):
            server.mesh("sphere:1")
    with pytest.raises(h2bem.UnavailableError, match=r"exited with status.*--threads"):
        h2bem.connect(threads=-1)


def test_a_missing_program_gets_advice(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("h2bem._rpc.private_server.__file__", str(tmp_path / "a/b.py"))
    with pytest.raises(h2bem.NotFoundError, match="install h2bem's package"):
        h2bem.connect()
    monkeypatch.setenv("H2BEM_SERVER_BINARY", str(tmp_path))
    with pytest.raises(h2bem.NotFoundError, match="not an executable file"):
        h2bem.connect()


def test_python_may_exit_without_closing(start_server):
    running = start_server()
    script = f"kept = h2bem.connect('{running.address}').solve('sphere:2', dirichlet=1)"
    with start_python(script, stderr=subprocess.PIPE) as process:
        assert b"Traceback" not in process.stderr.read()
    assert process.returncode == 0
    assert len(running.list("meshes")) == 1
    assert running.list("solutions") == []
