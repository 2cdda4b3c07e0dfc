#!/usr/bin/python3
import unittest
from itertools import permutations
from pathlib import Path

from compile_flags import flags_by_source


class FlagsBySourceTest(unittest.TestCase):
    def test_cuda_code_gets_the_flags_of_the_emulator_in_any_order(self):
        commands = [
            ["gcc", "-isystem", "external/cuda/include", "-c", "host.cc"],
            ["gcc", "-mfma", "-iquote", "bazel-out/host/bin", "-c", "host.cc"],
            ["gcc", "-isystem", "double/include", "-c", "host.cc"],
        ]
        for order in permutations(commands):
            self.assertEqual(flags_by_source(order), {Path("host.cc"): ["-isystemdouble/include"]})


if __name__ == "__main__":
    unittest.main()
