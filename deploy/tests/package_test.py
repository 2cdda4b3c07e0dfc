"""Packs the ordinary build, which has GPU code unless it was made without nvcc."""

import json
import re
import shutil
import tempfile
from pathlib import Path

from support import DEPLOY, ROOT, FolderTest, attempt, run

PACK = DEPLOY / "pack"
CLIENT, SERVER = shutil.which("h2bem"), shutil.which("h2bem-server")
HAS_GPU_CODE = ".nv_fatbin" in run("readelf", "--sections", "--wide", SERVER)
FITTING_FLAGS, WRONG_FLAGS = ([], ["--cpu-only"]) if HAS_GPU_CODE else (["--cpu-only"], [])


def field(package, name):
    return run("dpkg-deb", "--field", package, name).strip()


class PackageTest(FolderTest):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="a b")))
        cls.package = run(PACK, *FITTING_FLAGS, f"--out={folder}", CLIENT, SERVER).strip()
        cls.tree = folder / "tree"
        run("dpkg-deb", "--raw-extract", cls.package, cls.tree)

    def test_the_command_finds_the_packed_server_and_computes(self):
        command = [self.tree / "usr/bin/h2bem", "capacitance", "sphere:8", "--json"]
        report = json.loads(run(*command, variables={"PATH": ""}))
        self.assertAlmostEqual(report["farads"][0][0] / 111.265e-12, 1, delta=0.01)

    def test_the_packed_protos_compile(self):
        include = self.tree / "usr/include"
        protos = [path.relative_to(ROOT / "proto") for path in ROOT.glob("proto/**/*.proto")]
        output = f"--descriptor_set_out={self.folder}/all"
        run("protoc", f"--proto_path={include}", output, *(include / each for each in protos))

    def test_the_completion_serves_both_programs(self):
        for program in ("h2bem", "h2bem-server"):
            script = self.tree / "usr/share/bash-completion/completions" / program
            run("bash", "-c", 'source "$0" && complete -p "$1"', script, program)

    def test_it_depends_on_debian_libraries_and_on_no_cuda(self):
        depends = field(self.package, "Depends")
        self.assertRegex(depends, r"libssl3\S* \(>= ")
        self.assertIn("libcairo2", depends)
        self.assertNotRegex(depends, "cuda|nvidia")

    def test_it_carries_the_licence_of_what_is_linked_in(self):
        self.assertNotIn("libgrpc", field(self.package, "Depends"))
        licence = self.tree / "usr/share/doc/h2bem/licences/libgrpc++-dev"
        self.assertIn("Apache", licence.read_text())

    def test_the_version_is_the_servers(self):
        version = run(SERVER, "--version").split()[1] + ("" if HAS_GPU_CODE else "+cpu")
        self.assertEqual(field(self.package, "Version"), version)

    def test_the_description_names_the_gpus(self):
        words = r"has GPU code for sm_\d+" if HAS_GPU_CODE else "has no GPU code"
        self.assertRegex(field(self.package, "Description"), words)

    def test_files_belong_to_root_and_match_their_sums(self):
        for line in run("dpkg-deb", "--contents", self.package).splitlines():
            self.assertRegex(line, r"^(.rw.r-.r-.|lrwxrwxrwx) root/root ")
        run("md5sum", "--check", "--quiet", "DEBIAN/md5sums", folder=self.tree)

    def test_an_upgrade_keeps_the_file_that_the_unit_reads(self):
        unit = (self.tree / "lib/systemd/system/h2bem-server.service").read_text()
        settings = re.search(r"^EnvironmentFile=-?/(.*)$", unit, re.MULTILINE)[1]
        self.assertTrue((self.tree / settings).is_file())
        self.assertIn(f"/{settings}", (self.tree / "DEBIAN/conffiles").read_text().split())

    def verify(self, unit):
        """systemd's complaints. It only warns of most mistakes."""
        path = self.folder / "h2bem-server.service"
        shutil.copytree(self.tree / "usr/bin", self.folder / "bin", dirs_exist_ok=True)
        path.write_text(unit.replace("ExecStart=/usr/", f"ExecStart={self.folder}/"))
        outcome = attempt("systemd-analyze", "verify", "--man=no", "--recursive-errors=no", path)
        complaints = [line for line in outcome.stderr.splitlines() if "h2bem" in line]
        return complaints or ([outcome.stderr] if outcome.returncode else [])

    def test_systemd_accepts_the_unit_and_not_a_misspelt_one(self):
        unit = (self.tree / "lib/systemd/system/h2bem-server.service").read_text()
        self.assertEqual(self.verify(unit), [])
        for right, wrong in [("ProtectHome=", "ProtectHouse="), ("bin/h2bem-", "bin/h3bem-")]:
            self.assertIn(wrong.rstrip("="), "".join(self.verify(unit.replace(right, wrong))))


class RefusalTest(FolderTest):
    def pack(self, *arguments):
        return attempt(PACK, f"--out={self.folder}/out", *arguments)

    def assert_refused(self, outcome, words):
        super().assert_refused(outcome, words)
        self.assertFalse((self.folder / "out").exists())

    def altered_server(self, *options):
        run("objcopy", *options, SERVER, self.folder / "server")
        return self.folder / "server"

    def test_a_server_without_gpu_code_needs_the_option(self):
        server = self.altered_server("--rename-section", ".nv_fatbin=.other")
        self.assert_refused(self.pack(CLIENT, server), "has no GPU code")
        outcome = self.pack("--cpu-only", CLIENT, server)
        self.assertEqual(outcome.returncode, 0, outcome.stderr)
        self.assertRegex(field(outcome.stdout.strip(), "Version"), r"\+cpu$")

    def test_the_option_must_fit_the_server(self):
        self.assert_refused(self.pack(*WRONG_FLAGS, CLIENT, SERVER), "GPU code")

    def test_a_release_does_not_begin_without_cuda(self):
        outcome = attempt(DEPLOY / "build-package", variables={"H2BEM_CUDA": "off"})
        self.assert_refused(outcome, "a release needs nvcc")

    def test_a_file_that_is_no_program(self):
        self.assert_refused(self.pack("--cpu-only", CLIENT, ROOT / "README.md"), "Cannot read")

    def test_the_wrong_program(self):
        self.assert_refused(self.pack(*FITTING_FLAGS, SERVER, SERVER), "is not h2bem.")

    def test_programs_of_two_versions(self):
        client = self.folder / "client"
        client.write_text("#!/bin/sh\necho h2bem 0.0.1\n")
        client.chmod(0o755)
        self.assert_refused(self.pack(*FITTING_FLAGS, client, SERVER), "the client is 0.0.1")
