"""The server opens no path, so the client gathers the files of a FastCap or FasterCap list.

The result has the same bytes as the C++ client's, and so the mesh has the same name.
"""

import codecs
import os
import re
from collections import deque
from itertools import islice
from pathlib import Path

from h2bem._errors import InvalidArgumentError

_MOST_LINES = 20
_NUMBER = rb"\s+[-+.,0-9edj]+(?!\S)"
_STATEMENT = re.compile(rb"\s*[QTCDB]\s+\S+" + 3 * _NUMBER, re.IGNORECASE)
_INCLUSION = re.compile(rb"\s*[CDB]\s+(\S+)" + 2 * _NUMBER, re.IGNORECASE)
_SECTION = re.compile(rb"\s*F\S*\s+(\S+)(\s*$|\s+[*%#])", re.IGNORECASE)
_NO_COMMENT = re.compile(rb"\s*[^\s*%#]")


class _Gatherer:
    def __init__(self, top: Path) -> None:
        self._top = top
        self._lines: list[bytes] = []
        self._wanted: deque[tuple[bytes, Path, int]] = deque()
        self._sections: set[bytes] = set()  # The names of the files' own File sections.
        self._paths: dict[bytes, Path | None] = {}

    def gather(self, content: bytes) -> bytes:
        self._append(self._top, content)
        while self._wanted:
            self._include(*self._wanted.popleft())
        return b"\n".join([*self._lines, b""]) if any(self._paths.values()) else content

    def _append(self, path: Path, text: bytes) -> None:
        lines = text.removeprefix(codecs.BOM_UTF8).splitlines()
        for number, line in enumerate(lines, 1):
            if number > 1 and (section := _SECTION.match(line)):
                self._sections.add(section[1])
            if inclusion := _INCLUSION.match(line):
                self._wanted.append((inclusion[1], path, number))
        self._lines += [*lines, b"End"]

    def _include(self, name: bytes, including: Path, line: int) -> None:
        if name in self._sections:
            return
        where = f"{including}: line {line}"
        relative = os.fsdecode(name).replace("\\", "/")  # Windows writes backslashes.
        places = (folder / relative for folder in (self._top.parent, including.parent, Path()))
        path = next(filter(os.path.isfile, places), None)
        if name in self._paths:
            known = self._paths[name]
            if known != path and not (known and path and path.samefile(known)):
                raise InvalidArgumentError(
                    f"{where}: {relative} is not the same file for each list: "
                    "give its path from the first's folder"
                )
            return
        self._paths[name] = path
        if path is None:
            return
        if path.samefile(self._top):
            raise InvalidArgumentError(f"{where}: {path} includes itself")
        text = path.read_bytes()
        if b"\0" in text:
            raise InvalidArgumentError(f"{where}: {path} must be uncompressed text in UTF-8")
        self._lines += [b"File " + name, b"* h2bem: line 1 of " + name]
        self._append(path, text)


def is_fastcap_list(content: bytes) -> bool:
    """A panel file counts too, since a C line may follow its panels."""
    if b"\0" in content:
        return False
    lines = (each[0] for each in re.finditer(rb"[^\r\n]+", content.removeprefix(codecs.BOM_UTF8)))
    return any(map(_STATEMENT.match, islice(filter(_NO_COMMENT.match, lines), _MOST_LINES)))


def with_fastcap_files(path: Path, content: bytes) -> bytes:
    """`content`, and each file that it needs as a File section.

    A file that is not found is left for the server to name, which knows whether it is used.
    """
    return _Gatherer(path).gather(content)
