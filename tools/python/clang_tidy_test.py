#!/usr/bin/python3
import contextlib
import tempfile
import unittest
from pathlib import Path

from clang_tidy import plan
from join_sources import clashes
from tidy_batches import group, join

FILES = {
    ".clang-tidy": "Checks: misc-*",
    "lib/a.cc": '#include "lib/a.h"\n#include <vector>',
    "lib/a.h": '#include "lib/a.h"\n  #  include "v1/a.pb.h"',
    "lib/lone.h": "",
    "out/v1/a.pb.h": "",
}
FLAGS = ("-iquote.", "-isystemout")


def key(flags=FLAGS, version="23"):
    return plan({Path("lib/a.cc"): flags})[0].key(version)


class CacheKeyTest(unittest.TestCase):
    def enter_new_checkout(self):
        self.enterContext(contextlib.chdir(self.enterContext(tempfile.TemporaryDirectory())))
        for name, text in FILES.items():
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(text)

    def setUp(self):
        self.enter_new_checkout()

    def test_ignores_the_checkouts_place_and_other_files(self):
        before = key()
        self.enter_new_checkout()
        Path("lib/lone.h").write_text("// edited")
        self.assertEqual(key(), before)

    def test_changes_with_every_input(self):
        keys = [key(), key(flags=[*FLAGS, "-DX"]), key(version="24")]
        for name in ["lib/a.cc", "lib/a.h", "out/v1/a.pb.h", ".clang-tidy", "lib/.clang-tidy"]:
            Path(name).write_text(FILES.get(name, "") + "\n")
            keys.append(key())
        self.assertEqual(len(set(keys)), len(keys))

    def test_a_header_stands_alone_only_if_no_source_includes_it(self):
        units = plan({Path(name): FLAGS for name in ["lib/a.cc", "lib/a.h", "lib/lone.h"]})
        self.assertEqual([str(unit.file) for unit in units], ["lib/a.cc", "lib/lone.h"])


class BatchTest(unittest.TestCase):
    def write(self, **texts):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, text in texts.items():
            (folder / f"{name}.cc").write_text(text)
        return [folder / f"{name}.cc" for name in texts]

    def test_sources_that_would_clash_stay_apart(self):
        a, b, c, d = self.write(
            a="constexpr int kGrain = 1;\nint Tree::Size() {\n",
            b="constexpr int64_t kGrain = 2;\n",
            c="int Mesh::Size() {\n",
            d="#define TARGET 1\n",
        )
        self.assertEqual(group([a, b, c, d]), [[a, c], [b], [d]])

    def test_the_build_joins_no_sources_whose_private_names_clash(self):
        private = "namespace {{\nusing Id = int;\nint {}({} x);\n}}  // namespace\nint Both();\n"
        a, b, c = self.write(
            a=private.format("Half", "int"),
            b=private.format("Half", "double"),
            c=private.format("Third", "int"),
        )
        self.assertEqual(clashes([a, c]), [])
        self.assertEqual(clashes([a, c, b]), [f"{b}: error: {a} has a Half too. Rename one."])

    def test_an_include_is_a_duplicate_only_within_its_own_source(self):
        files = self.write(
            a="#include <map>\nint a;", b="#include <map>\n" + 2 * "#include <set>\n"
        )
        self.assertEqual(join(files), "#include <map>\nint a;\n\n" + 2 * "#include <set>\n")


if __name__ == "__main__":
    unittest.main()
