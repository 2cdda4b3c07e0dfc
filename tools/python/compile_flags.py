"""Asks Bazel how C++ files are compiled, and builds the generated headers that they include."""

import json
import re
import subprocess
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path

INCLUDE_OPTIONS = ("-I", "-iquote", "-isystem")
# Lint must not depend on the toolkit: neither on its headers, nor on the configuration of nvcc.
TOOLKIT_FOLDERS = ("external/cuda/include", "bazel-out/host/")


def bazel(command: str, *arguments: str) -> str:
    quiet = ["--noshow_progress", "--ui_event_filters=-info"]
    done = subprocess.run(
        ["/usr/bin/bazel", command, *quiet, *arguments], capture_output=True, text=True, check=False
    )
    if done.returncode != 0:
        raise SystemExit(f"{done.stderr}bazel {command} failed, so clang-tidy cannot run")
    return done.stdout


def parsing_flags(arguments: Sequence[str]) -> list[str]:
    """The part of a compiler's command that decides how the source reads, one word a flag."""
    flags = []
    for argument, following in pairwise([*arguments, ""]):
        if argument in INCLUDE_OPTIONS:
            flags.append(argument + following)
        elif argument.startswith(("-D", "-U", "-std=", "-m", *INCLUDE_OPTIONS)):
            flags.append(argument)
    # Asserts are code to be linted too.
    return [flag for flag in flags if flag != "-DNDEBUG"]


def sources_in(compiled: Path) -> list[Path]:
    """The members of a text that tools/bazel/cc.bzl has joined, or else the file itself."""
    if "_joined_" not in compiled.name:
        return [compiled]
    return list(map(Path, re.findall(r'^#line 1 "(.*)"$', compiled.read_text(), re.MULTILINE)))


def flags_by_source(commands: Iterable[Sequence[str]]) -> dict[Path, list[str]]:
    """The flags of each compiled file, whatever the order of the commands.

    CUDA code gets those for the runtime's emulator.
    """
    known: dict[Path, list[str]] = {}
    for command in sorted(map(tuple, commands)):
        flags = parsing_flags(command)
        if not any(folder in flag for folder in TOOLKIT_FOLDERS for flag in flags):
            known |= dict.fromkeys(sources_in(Path(command[command.index("-c") + 1])), flags)
    return known


def packages_of(files: Iterable[Path]) -> set[str]:
    folders = {next(up for up in file.parents if (up / "BUILD").is_file()) for file in files}
    return {f"//{'/'.join(folder.parts)}:all" for folder in folders}


def prepare(files: Sequence[Path]) -> dict[Path, list[str]]:
    """The flags for each file. One that no target compiles gets those of all its neighbours."""
    scope = f"deps(set({' '.join(sorted(packages_of(files)))}))"
    generators = bazel("query", "--noimplicit_deps", f"kind(genrule, {scope})").split()
    if generators:
        bazel("build", *generators)
    query = f"mnemonic(CppCompile, {scope})"
    graph = json.loads(bazel("aquery", "--output=jsonproto", "--noinclude_artifacts", query))
    known = flags_by_source(action["arguments"] for action in graph.get("actions", []))
    every = {flag for flags in known.values() for flag in flags if not flag.startswith("-std=")}
    fallback = ["-std=c++20", "-iquote.", *sorted(every)]
    return {file: known.get(file, fallback) for file in files}
