"""Joins sources into one text, so that clang-tidy reads the headers that they share only once."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

MOST_IN_A_BATCH = 16

# Macros change what follows them, and a program has one main.
STANDS_ALONE = re.compile(r"^#\s*(define|if)|^int main\(", re.MULTILINE)
# The name that a line at the left margin declares. A member's definition has none.
DECLARATION = re.compile(
    r"^(?!TEST|INSTANTIATE|namespace|template|static_assert)[A-Za-z][^(={;\n]*?"
    r"(?<![:\w])(\w+)(?: final)?(?:\(|\[| =| \{| : )",
    re.MULTILINE,
)


def group(files: Iterable[Path]) -> list[list[Path]]:
    """Sources of one folder, whose own names seem not to clash."""
    alone: list[list[Path]] = []
    batches: list[tuple[list[Path], set[str]]] = []
    for file in files:
        text = file.read_text()
        if file.suffix != ".cc" or STANDS_ALONE.search(text):
            alone.append([file])
            continue
        names = set(DECLARATION.findall(text))
        for members, taken in batches:
            is_near = members[0].parent == file.parent
            if is_near and len(members) < MOST_IN_A_BATCH and taken.isdisjoint(names):
                members.append(file)
                taken.update(names)
                break
        else:
            batches.append(([file], names))
    return [members for members, _ in batches] + alone


def join(files: Sequence[Path]) -> str:
    """The files' joined text, without repeated includes, which clang-tidy would report."""
    lines: list[str] = []
    for file in files:
        earlier = {line for line in lines if line.startswith("#include")}
        lines += ["" if line in earlier else line for line in file.read_text().splitlines()]
    return "\n".join(lines) + "\n"
