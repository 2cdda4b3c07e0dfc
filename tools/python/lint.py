"""Runs clang-format, clang-tidy, ruff, mypy, shellcheck and buf on the project's files."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

import clang_tidy
import compile_flags

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(sys.executable).parent


def project_files(paths: Sequence[Path]) -> list[Path]:
    """The files at or under `paths`, relative to the root."""
    command = ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--"]
    names = subprocess.check_output([*command, *map(str, paths)], text=True).split("\0")
    return sorted({Path(name) for name in names if Path(name).is_file()})


def language(file: Path) -> str:
    """The file's suffix or, for a script without one, the suffix that it would have."""
    if file.suffix:
        return file.suffix
    with file.open("rb") as content:
        first_line = content.readline()
    if not first_line.startswith(b"#!"):
        return ""
    return ".py" if b"python" in first_line else ".sh"


def is_test(file: Path) -> bool:
    return file.parts[0] == "tests" or file.stem.endswith(("_test", "conftest"))


def passes(program: str, options: Sequence[str], files: Sequence[Path]) -> bool:
    command = [str(PROGRAMS / program), *options, *map(str, files)]
    return not files or subprocess.run(command, check=False).returncode == 0


def protos_pass(files: Sequence[Path], cache: Path) -> bool:
    """buf checks the package as a whole, if any of `files` belongs to it."""
    if not any(file.is_relative_to("proto") for file in files):
        return True
    return subprocess.run([cache / "buf/bin/buf", "lint", "proto"], check=False).returncode == 0


def types_pass(files: Sequence[Path], cache: Path) -> bool:
    """mypy sees the Python client's libraries, and its generated stubs."""
    python = cache / "python/bin/python"
    if files:
        subprocess.run([python, "client/python/generate_stubs.py"], check=True)
    options = [
        "--no-error-summary",
        f"--cache-dir={cache / 'mypy'}",
        f"--python-executable={python}",
    ]
    return passes("mypy", options, files)


def lint(files: Sequence[Path], cache: Path, *, fix: bool) -> list[str]:
    """Prints the findings, and returns the names of the linters that had any."""

    def written_in(*suffixes: str) -> list[Path]:
        return [file for file in files if language(file) in suffixes]

    python, cpp = written_in(".py"), written_in(".cc", ".h")
    results = {
        "clang-format": passes(
            "clang-format",
            ["-i"] if fix else ["--dry-run", "--Werror"],
            written_in(".cc", ".h", ".cu", ".cuh", ".proto"),
        ),
        "ruff format": passes(
            "ruff", ["format", "--quiet", "--no-cache", *([] if fix else ["--diff"])], python
        ),
        "ruff check": passes(
            "ruff", ["check", "--quiet", "--no-cache", *(["--fix"] if fix else [])], python
        ),
        "mypy": types_pass([file for file in python if not is_test(file)], cache),
        "shellcheck": passes("shellcheck", ["--external-sources"], written_in(".sh")),
        "buf lint": protos_pass(files, cache),
        "clang-tidy": not cpp
        or clang_tidy.run(
            PROGRAMS / "clang-tidy", compile_flags.prepare(cpp), cache / "clang-tidy"
        ),
    }
    return [name for name, passed in results.items() if not passed]


def main() -> int:
    parser = argparse.ArgumentParser(prog="tools/lint", description=__doc__)
    parser.add_argument("--fix", action="store_true", help="reformat, and apply ruff's fixes")
    parser.add_argument("--cache", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders; by default, all")
    options = parser.parse_args()
    paths = [path.resolve() for path in options.paths]
    for path in paths:
        if not path.exists() or not path.is_relative_to(ROOT):
            parser.error(f"{path} is not a file or folder of the project")
    os.chdir(ROOT)
    files = project_files(paths)
    if not files:
        parser.error("there is nothing to lint: git ignores these paths")
    failed = lint(files, options.cache, fix=options.fix)
    print(f"Lint failed: {', '.join(failed)}" if failed else f"Lint is clean ({len(files)} files)")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
