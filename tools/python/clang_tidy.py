"""Runs clang-tidy on all cores, and remembers by content which files were clean."""

import hashlib
import json
import os
import re
import subprocess
import tempfile
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import tidy_batches
from compile_flags import INCLUDE_OPTIONS

INCLUDE = re.compile(rb'^\s*#\s*include\s*["<]([^">]+)[">]', re.MULTILINE)


def project_inputs(file: Path, flags: Sequence[str]) -> set[Path]:
    """The file, and every project or generated header that it may include, whatever its #ifs."""
    folders = [
        Path(flag.removeprefix(option))
        for flag in flags
        for option in INCLUDE_OPTIONS
        if flag.startswith(option)
    ]
    folders = [folder for folder in folders if folder.is_dir() and not folder.is_absolute()]
    found, unread = {file}, [file]
    while unread:
        includer = unread.pop()
        for name in INCLUDE.findall(includer.read_bytes()):
            for folder in [includer.parent, *folders]:
                header = Path(os.path.normpath(folder / name.decode()))
                if header not in found and header.is_file():
                    found.add(header)
                    unread.append(header)
    return found


@dataclass(frozen=True)
class Unit:
    """One run of clang-tidy. Its paths are relative, so that every clone has the same keys."""

    file: Path
    arguments: list[str]
    inputs: set[Path]

    def key(self, version: str) -> str:
        settings = {up / ".clang-tidy" for path in self.inputs for up in path.parents}
        digest = hashlib.sha256(repr((version, self.arguments)).encode())
        for path in sorted(self.inputs | set(filter(Path.is_file, settings))):
            digest.update(bytes(path) + hashlib.sha256(path.read_bytes()).digest())
        return digest.hexdigest()


def plan(flags: Mapping[Path, Sequence[str]]) -> list[Unit]:
    """A unit for each source, and for each header that none of these sources includes."""
    units = [
        Unit(file, ["--quiet", str(file), "--", "-xc++", *its], project_inputs(file, its))
        for file, its in flags.items()
    ]
    included = {path for unit in units if unit.file.suffix == ".cc" for path in unit.inputs}
    return [unit for unit in units if unit.file.suffix == ".cc" or unit.file not in included]


def tidy(program: Path, arguments: Sequence[str]) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        [program, *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def are_clean_together(program: Path, units: Sequence[Unit]) -> bool:
    """Their joined text stands in for the first, and so takes the settings of their folder."""
    first = units[0]
    arguments = dict.fromkeys(each for unit in units for each in unit.arguments[2:])
    with tempfile.TemporaryDirectory() as folder:
        joined, overlay = Path(folder, "joined.cc"), Path(folder, "overlay.json")
        joined.write_text(tidy_batches.join([unit.file for unit in units]))
        entry = {
            "type": "file",
            "name": str(first.file.resolve()),
            "external-contents": str(joined),
        }
        overlay.write_text(
            json.dumps({"version": 0, "use-external-names": False, "roots": [entry]})
        )
        done = tidy(program, [f"--vfsoverlay={overlay}", *first.arguments[:2], *arguments])
    return done.returncode == 0


def run(program: Path, flags: Mapping[Path, Sequence[str]], cache: Path) -> bool:
    """Prints the findings, and tells whether there were none."""
    version = subprocess.check_output([program, "--version"], text=True)
    cache.mkdir(parents=True, exist_ok=True)

    def check(batch: Sequence[Unit]) -> bool:
        keys = [unit.key(version) for unit in batch]
        if len(batch) == 1:
            done = tidy(program, batch[0].arguments)
            if done.returncode != 0:
                print(f"clang-tidy fails on {batch[0].file}:\n{done.stdout}", flush=True)
                return False
        elif not are_clean_together(program, batch):
            # The sources may merely clash. Only the findings of a source by itself count.
            half = len(batch) // 2
            return all([check(batch[:half]), check(batch[half:])])
        for unit, key in zip(batch, keys, strict=True):
            if unit.key(version) == key:  # A file that was edited meanwhile is not cached.
                (cache / key).touch()
        return True

    units = plan(flags)
    pending = {unit.file: unit for unit in units if not (cache / unit.key(version)).exists()}
    print(f"clang-tidy: {len(pending)} to check, {len(units) - len(pending)} cached", flush=True)
    batches = [[pending[file] for file in files] for files in tidy_batches.group(pending)]
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return all(list(pool.map(check, batches)))
