"""Checks the unit, the Dockerfile, the Compose file and the manifests against the real server.

Nothing here starts systemd, Docker or Kubernetes.
"""

import json
import os
import re
import urllib.request

import yaml
from support import DEPLOY, ROOT, FolderTest, attempt, free_address, run, server

UNIT = (DEPLOY / "debian/h2bem-server.service").read_text()
DEFAULTS = (DEPLOY / "debian/h2bem-server.env").read_text()
DOCKERFILE = (DEPLOY / "container/Dockerfile").read_text()
COMPOSE_FILE = DEPLOY / "container/compose.yaml"
MANIFESTS = sorted(DEPLOY.glob("kubernetes/*.yaml"))

COMPOSE = yaml.safe_load(COMPOSE_FILE.read_text())["services"]["server"]
SERVICE = yaml.safe_load((DEPLOY / "kubernetes/service.yaml").read_text())
STATEFUL_SET = yaml.safe_load((DEPLOY / "kubernetes/statefulset.yaml").read_text())
POD = STATEFUL_SET["spec"]["template"]["spec"]
(CONTAINER,) = POD["containers"]

PREFIX = "H2BEM_SERVER_"
# The first version with stable gRPC probes, and the newest that the pinned validator knows.
KUBERNETES_VERSIONS = ("1.27", "1.37")


def find(pattern, text):
    return re.findall(pattern, text, re.MULTILINE)


def settings(pairs):
    return {name.removeprefix(PREFIX): value for name, value in pairs if name.startswith(PREFIX)}


IN_IMAGE = settings(find(r"^ENV (\w+)=(.*)$", DOCKERFILE))
IN_UNIT = settings(find(r"^Environment=(\w+)=(.*)$", UNIT) + find(r"^(\w+)=(.*)$", DEFAULTS))
IN_COMPOSE = IN_IMAGE | settings(COMPOSE["environment"].items())
IN_POD = IN_IMAGE | settings((each["name"], each["value"]) for each in CONTAINER["env"])


def port(address):
    return int(address.rpartition(":")[2])


class SchemaTest(FolderTest):
    def altered(self, path, right, wrong):
        self.assertIn(right, path.read_text())
        (self.folder / path.name).write_text(path.read_text().replace(right, wrong))
        return self.folder / path.name

    def manifest_problems(self, paths, version=KUBERNETES_VERSIONS[-1]):
        """The validator merely warns of a kind that it does not know."""
        outcome = attempt("kubernetes-validate", "--strict", "--quiet", "-k", version, *paths)
        return outcome.stdout + (f"failed: {outcome.stderr}" if outcome.returncode else "")

    def check_compose(self, path):
        return attempt("check-jsonschema", "--builtin-schema=vendor.compose-spec", path)

    def test_the_manifests_are_valid(self):
        for version in KUBERNETES_VERSIONS:
            self.assertEqual(self.manifest_problems(MANIFESTS, version), "")

    def test_a_misspelt_field_a_wrong_type_and_an_unknown_kind_are_not(self):
        for right, wrong, words in [
            ("readinessProbe", "readynessProbe", "readynessProbe"),
            ("port: 50052", "port: health", "'health' is not of type"),
            ("kind: StatefulSet", "kind: StateSet", "StateSet"),
        ]:
            path = self.altered(DEPLOY / "kubernetes/statefulset.yaml", right, wrong)
            self.assertIn(words, self.manifest_problems([path]))

    def test_the_compose_file_is_valid(self):
        outcome = self.check_compose(COMPOSE_FILE)
        self.assertEqual(outcome.returncode, 0, outcome.stdout + outcome.stderr)

    def test_a_misspelt_compose_file_is_not(self):
        path = self.altered(COMPOSE_FILE, "stop_grace_period", "stop_grace")
        self.assert_refused(self.check_compose(path), "stop_grace")


class NamesTest(FolderTest):
    def unknown_variables(self, text):
        """The variables in `text`, comments included, that the server's help does not define."""
        flags = find(r"^  --([\w-]+)", run("h2bem-server", "--help"))
        known = {PREFIX + flag.upper().replace("-", "_") for flag in flags}
        return set(find(r"\bH2BEM_\w+", text)) - known

    def test_every_variable_is_the_servers(self):
        texts = [
            UNIT,
            DEFAULTS,
            DOCKERFILE,
            *(each.read_text() for each in (COMPOSE_FILE, *MANIFESTS)),
        ]
        self.assertEqual(self.unknown_variables("\n".join(texts)), set())

    def test_a_misspelt_variable_is_found(self):
        text = DEFAULTS.replace("TLS_KEY", "TLS_KEYS")
        self.assertEqual(self.unknown_variables(text), {"H2BEM_SERVER_TLS_KEYS"})

    def test_the_server_gets_no_flags_that_these_tests_would_miss(self):
        self.assertEqual(find(r"^ExecStart=(.*)$", UNIT), ["/usr/bin/h2bem-server"])
        commands = find(r"^(?:ENTRYPOINT|CMD) (.*)$", DOCKERFILE)
        self.assertEqual(commands, ['["/usr/bin/h2bem-server"]'])
        self.assertFalse({"command", "entrypoint", "args"} & {*COMPOSE, *CONTAINER})

    def test_the_dockerfile_runs_scripts_that_exist(self):
        scripts = find(r"/(deploy/[\w/-]+) ", DOCKERFILE)
        self.assertEqual(len(scripts), len(find(r"^RUN ", DOCKERFILE)))
        for script in scripts:
            self.assertTrue(os.access(ROOT / script, os.X_OK), script)
        context = COMPOSE_FILE.parent / COMPOSE["build"]["context"]
        self.assertEqual(context.resolve(), ROOT)
        self.assertEqual((context / COMPOSE["build"]["dockerfile"]).read_text(), DOCKERFILE)

    def test_the_image_finds_the_driver_with_the_toolkit_and_on_gke(self):
        variables = dict(find(r"^ENV (\w+)=(.*)$", DOCKERFILE))
        self.assertEqual(variables["NVIDIA_VISIBLE_DEVICES"], "all")
        self.assertIn("compute", variables["NVIDIA_DRIVER_CAPABILITIES"].split(","))
        self.assertIn("/usr/local/nvidia/lib64", variables["LD_LIBRARY_PATH"].split(":"))

    def test_all_agree_on_a_user_who_is_not_root(self):
        (user,) = find(r"^id=([1-9]\d*)$", (DEPLOY / "container/install").read_text())
        self.assertEqual(find(r"^USER (.*)$", DOCKERFILE), [f"{user}:{user}"])
        for key in ("runAsUser", "runAsGroup", "fsGroup"):
            self.assertEqual(POD["securityContext"][key], int(user))

    def test_each_waits_longer_than_the_servers_grace_period(self):
        for seconds, chosen in [
            (find(r"^TimeoutStopSec=(.*)$", UNIT)[0], IN_UNIT),
            (COMPOSE["stop_grace_period"].removesuffix("s"), IN_COMPOSE),
            (POD["terminationGracePeriodSeconds"], IN_POD),
        ]:
            self.assertGreater(int(seconds), int(chosen["GRACE_PERIOD"]))

    def test_ports_lead_to_what_the_server_listens_on(self):
        listening = {
            name: port(IN_POD[key])
            for name, key in [
                ("grpc", "LISTEN"),
                ("health", "HEALTH_LISTEN"),
                ("metrics", "METRICS_LISTEN"),
            ]
        }
        self.assertEqual(
            {each["name"]: each["containerPort"] for each in CONTAINER["ports"]}, listening
        )
        # A headless service translates no ports.
        for each in SERVICE["spec"]["ports"]:
            self.assertEqual(each["port"], listening[each["targetPort"]])
        for probe in ("livenessProbe", "readinessProbe"):
            self.assertEqual(CONTAINER[probe]["grpc"]["port"], listening["health"])
        self.assertEqual(
            [port(each) for each in COMPOSE["ports"]],
            [port(IN_COMPOSE["LISTEN"]), port(IN_COMPOSE["METRICS_LISTEN"])],
        )

    def test_the_headless_service_selects_the_replicas(self):
        spec = STATEFUL_SET["spec"]
        self.assertEqual(SERVICE["spec"]["clusterIP"], "None")
        self.assertEqual(spec["serviceName"], SERVICE["metadata"]["name"])
        for selector in (SERVICE["spec"]["selector"], spec["selector"]["matchLabels"]):
            self.assertEqual(selector, spec["template"]["metadata"]["labels"])


class StartTest(FolderTest):
    """Starts the server with each deployment's settings, but on loopback and in a test folder."""

    def local(self, path):
        return self.folder / path.lstrip("/")

    def relocated(self, chosen):
        def moved(name, value):
            if name.endswith("LISTEN"):
                return free_address()
            return str(self.local(value)) if value.startswith("/") else value

        return {PREFIX + name: moved(name, value) for name, value in chosen.items()}

    def mount_secrets(self, path):
        """Makes the secrets at `path`, and returns the command's variables for them."""
        folder = self.local(path)
        run(DEPLOY / "make-secrets", folder, "127.0.0.1")
        return {"H2BEM_TLS_CA": f"{folder}/tls.crt", "H2BEM_TOKEN_FILE": f"{folder}/tokens"}

    def check_serves(self, address, credentials, volume):
        """It takes work, from those with the token alone, and writes it to the volume."""
        before = set(volume.rglob("*"))
        command = [
            "h2bem",
            "assemble",
            "sphere:4",
            "--operator=single-layer",
            f"--server={address}",
        ]
        self.assertEqual(
            json.loads(run(*command, "--json", variables=credentials))["unknowns"], 128
        )
        self.assertTrue(set(volume.rglob("*")) - before)
        if credentials:
            outcome = attempt(*command, variables={"H2BEM_TLS_CA": credentials["H2BEM_TLS_CA"]})
            self.assert_refused(outcome, "token")

    def check_metrics(self, variables):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(f"http://{variables[PREFIX + 'METRICS_LISTEN']}/metrics") as page:
            self.assertIn(b"h2bem_", page.read())

    def state_directory(self):
        volume = self.local("/var/lib/" + find(r"^StateDirectory=(.*)$", UNIT)[0])
        volume.mkdir(parents=True)
        return volume

    def test_the_unit(self):
        volume = self.state_directory()
        with server(self.relocated(IN_UNIT)) as address:
            self.check_serves(address, {}, volume)

    def test_the_unit_with_its_examples(self):
        volume, credentials = self.state_directory(), self.mount_secrets("/etc/h2bem")
        examples = settings(find(r"^#(\w+)=(.*)$", DEFAULTS))
        variables = self.relocated(IN_UNIT | examples | {"DEVICE": "cpu"})
        with server(variables) as address:
            self.check_serves(address, credentials, volume)
            self.check_metrics(variables)

    def test_the_bare_image_refuses_to_serve_everyone(self):
        host = IN_IMAGE["LISTEN"].rpartition(":")[0]
        variables = self.relocated(IN_IMAGE) | {PREFIX + "LISTEN": f"{host}:0"}
        self.assert_refused(attempt("h2bem-server", variables=variables), "--insecure")

    def test_the_command_in_the_image_leaves_the_servers_settings_alone(self):
        run("h2bem", "mesh", "sphere:2", variables=self.relocated(IN_POD))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_compose(self):
        credentials = self.mount_secrets("/run/secrets")
        files = sorted(each.name for each in self.local("/run/secrets").iterdir())
        self.assertEqual(files, sorted(COMPOSE["secrets"]))
        volume = self.local(COMPOSE["volumes"][0].partition(":")[2])
        volume.mkdir(parents=True)
        variables = self.relocated(IN_COMPOSE)
        with server(variables) as address:
            self.check_serves(address, credentials, volume)
            self.check_metrics(variables)

    def test_the_pod(self):
        mounts = {each["name"]: each["mountPath"] for each in CONTAINER["volumeMounts"]}
        (secret,) = (each["name"] for each in POD["volumes"] if "secret" in each)
        (claim,) = STATEFUL_SET["spec"]["volumeClaimTemplates"]
        credentials = self.mount_secrets(mounts[secret])
        volume = self.local(mounts[claim["metadata"]["name"]])
        # A new ext4 volume has this folder.
        (volume / "lost+found").mkdir(parents=True)
        variables = self.relocated(IN_POD)
        with server(variables) as address:
            self.check_serves(address, credentials, volume)
            self.check_metrics(variables)
            # Ask as the kubelet does: without TLS, a token or reflection.
            url = f"http://{variables[PREFIX + 'HEALTH_LISTEN']}/grpc.health.v1.Health/Check"
            schema = "--schema=/usr/share/grpc-proto/grpc/health/v1/health.proto"
            for probe in ("livenessProbe", "readinessProbe"):
                request = json.dumps({"service": CONTAINER[probe]["grpc"].get("service", "")})
                answer = run("buf", "curl", "--protocol=grpc", schema, "--data", request, url)
                self.assertEqual(json.loads(answer), {"status": "SERVING"})
