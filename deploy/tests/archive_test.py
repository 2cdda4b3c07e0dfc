"""Packs the ordinary build as the portable archive, and runs that from another folder."""

import os
import re
import shutil
import tempfile
from pathlib import Path

from support import DEPLOY, ROOT, FolderTest, attempt, run

# The libraries that belong to the machine's own loader.
GLIBC = re.compile(r"lib(c|m|dl|rt|pthread|resolv|mvec|anl)\.so")
QUICKLY = ["--device=cpu", "--divisions=8"]


class ArchiveTest(FolderTest):
    @classmethod
    def setUpClass(cls):
        folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory(prefix="a b")))
        tests = os.environ["H2BEM_GPU_TESTS"].split()
        cls.archive = Path(run(DEPLOY / "archive/pack", ROOT / "bazel-bin", folder, *tests).strip())
        run("tar", "--extract", "--file", cls.archive, "--directory", folder)
        cls.tree = folder / "h2bem"

    def check(self, *arguments, tree=None):
        """The exit status and the report."""
        variables = {"CUDA_VISIBLE_DEVICES": "", "H2BEM_SERVER": "unix:/nowhere"}
        script = (tree or self.tree) / "check-gpu"
        outcome = attempt(script, *arguments, variables=variables, folder=self.folder)
        report = (self.folder / "h2bem-report.txt").read_text()
        self.assertEqual(report, outcome.stdout)
        return outcome.returncode, report

    def test_it_is_small_and_needs_nothing_but_glibc(self):
        self.assertLess(self.archive.stat().st_size, 40e6)
        programs = [*self.tree.glob("bin/*"), *self.tree.glob("tests/*/*")]
        self.assertGreaterEqual(len(programs), 5)
        for program in programs:
            for name, place in re.findall(r"(\S+) => (.*)", run("ldd", program)):
                self.assertEqual(place.startswith(str(self.tree)), not GLIBC.match(name), name)

    def test_without_a_gpu_it_names_the_cause(self):
        status, report = self.check()
        self.assertEqual(status, 1)
        self.assertRegex(report, "NVIDIA driver|without CUDA")
        self.assertIn("--device=cpu runs the same steps", report)

    def test_on_the_cpu_it_runs_every_step(self):
        status, report = self.check(*QUICKLY, "--tests=*OneTriangle*")
        self.assertEqual(status, 0, report)
        self.assertRegex(report, r"Helmholtz double layer +CPU +\d")
        self.assertRegex(report, r"GpuTest.OneTriangleIsAMesh +\d+ s  passed\n\n5 passed, 0 failed")

    def test_it_goes_on_after_a_crash_and_after_a_hang(self):
        tree = Path(shutil.copytree(self.tree, self.folder / "spoilt"))
        (tree / "bin/h2bem").write_text("#!/bin/sh\necho last words; kill -SEGV $$\n")
        (tree / "bin/benchmark").write_text("#!/bin/sh\nexec sleep 1000\n")
        status, report = self.check(*QUICKLY, "--tests=*OneTriangle*", "--seconds=10", tree=tree)
        self.assertEqual(status, 1)
        self.assertRegex(report, r"a solve .* FAILED with status 139\n    last words")
        self.assertRegex(report, r"products and a solve .* FAILED: out of time")
        self.assertIn("1 passed, 4 failed", report)
