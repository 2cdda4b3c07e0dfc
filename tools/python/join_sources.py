"""Prints C++ sources as one text for the compiler: see tools/bazel/cc.bzl."""

import re
import sys
from collections.abc import Sequence
from pathlib import Path

from tidy_batches import DECLARATION

UNNAMED_NAMESPACE = re.compile(r"^namespace \{\n(.*?)^\}  // namespace$", re.MULTILINE | re.DOTALL)


def clashes(files: Sequence[Path]) -> list[str]:
    """The compiler would take two private functions of one name for overloads, without a word."""
    owners: dict[str, Path] = {}
    found = []
    for file in files:
        private = "".join(UNNAMED_NAMESPACE.findall(file.read_text(encoding="utf-8")))
        # It does refuse two aliases that differ.
        names = {each[1] for each in DECLARATION.finditer(private) if each[0][:6] != "using "}
        for name in sorted(names):
            if owners.setdefault(name, file) != file:
                found.append(f"{file}: error: {owners[name]} has a {name} too. Rename one.")
    return found


def main() -> None:
    files = list(map(Path, sys.argv[1:]))
    if found := clashes(files):
        sys.exit("\n".join(found))
    for file in files:
        sys.stdout.buffer.write(f'#line 1 "{file}"\n'.encode() + file.read_bytes())


if __name__ == "__main__":
    main()
