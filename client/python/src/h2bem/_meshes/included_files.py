"""The server opens no path, so the client follows Nastran's INCLUDE and Abaqus's *INCLUDE.

The result has the same bytes as the C++ client's, and so the mesh has the same name.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from h2bem._errors import InvalidArgumentError
from h2bem._meshes.fastcap_files import is_fastcap_list, with_fastcap_files

_MOST_FILES = 10_000
_LONGEST_PATH = 4096
_STATEMENT = re.compile(rb"\s*(\*?)INCLUDE(?![a-z0-9])(.*)", re.IGNORECASE)
_BEGIN_BULK = re.compile(rb"\s*BEGIN\s+BULK", re.IGNORECASE)
_END = re.compile(rb"\s*ENDDATA(?![a-z0-9])", re.IGNORECASE)
# Other formats may have a line that begins with the same word, but do not begin like these two.
_OTHER_FORMAT = re.compile(rb"\s*(#|<|\$MeshFormat|\$Comments|-1|ply|solid|v )")
_BYTE_ORDER_MARK = b"\xef\xbb\xbf"


def _nastran_name(text: bytes, lines: Iterator[tuple[int, bytes]]) -> tuple[bytes, int]:
    """The file's name, and the number of further lines that a name in quotes runs over."""
    quote = text[:1]
    if quote not in (b"'", b'"'):
        return text.partition(b"$")[0].strip(), 0
    name, more = text[1:], 0
    while quote not in name and len(name) < _LONGEST_PATH and (line := next(lines, None)):
        name, more = name + line[1].strip(), more + 1
    return name.partition(quote)[0], more


def _abaqus_name(text: bytes) -> bytes:
    """The file name in ", INPUT=name"."""
    value = text.partition(b"=")[2].strip()
    return (value[1:].partition(b'"') if value[:1] == b'"' else value.partition(b","))[0].strip()


def _mark(comment: bytes, line: int, path: Path) -> bytes:
    name = re.sub(rb"[\r\n]", b" ", os.fsencode(path.name))
    return b"%s h2bem: line %d of %s" % (comment, line, name)


class _Joiner:
    def __init__(self) -> None:
        self.files = 0

    def lines(self, chain: list[Path], text: bytes) -> Iterator[bytes]:
        """`chain` leads from the first file to the one that has `text`."""
        own = text.removeprefix(_BYTE_ORDER_MARK).splitlines()
        # What a deck includes before its bulk data has no mesh, and need not be at hand.
        is_bulk = not any(map(_BEGIN_BULK.match, own))
        numbered = enumerate(own, 1)
        for number, line in numbered:
            is_bulk = is_bulk or _BEGIN_BULK.match(line) is not None
            if not (is_bulk and (statement := _STATEMENT.match(line))):
                yield line
                if _END.match(line):
                    return
                continue
            star, rest = statement[1], statement[2].strip()
            name, more = (_abaqus_name(rest), 0) if star else _nastran_name(rest, numbered)
            path, content = self._read(chain, name, f"{chain[-1]}: line {number}")
            comment = b"**" if star else b"$"
            yield _mark(comment, 1, path)
            yield from self.lines([*chain, path], content)
            yield _mark(comment, number + more + 1, chain[-1])

    def _read(self, chain: list[Path], name: bytes, where: str) -> tuple[Path, bytes]:
        """Looks beside the including file, then beside the first. Windows writes backslashes."""
        self.files += 1
        if self.files > _MOST_FILES:
            raise InvalidArgumentError(f"{where}: over {_MOST_FILES} files are included")
        relative = os.fsdecode(name).replace("\\", "/")
        places = [each.parent / relative for each in (chain[-1], chain[0])]
        path = next(filter(Path.is_file, places), None)
        if path is None:
            raise InvalidArgumentError(f"{where}: there is no file {places[0]}")
        if any(map(path.samefile, chain)):
            raise InvalidArgumentError(f"{where}: {path} includes itself")
        content = path.read_bytes()
        if b"\0" in content:
            raise InvalidArgumentError(f"{where}: {path} must be uncompressed text in UTF-8")
        return path, content


def with_included_files(path: Path, content: bytes) -> bytes:
    """`content` with each included file in the place of its statement, if it is such a deck.

    A FastCap list gets its files at its end.
    """
    if is_fastcap_list(content):
        return with_fastcap_files(path, content)
    is_other = b"\0" in content or _OTHER_FORMAT.match(content.removeprefix(_BYTE_ORDER_MARK))
    if is_other or b"include" not in content.lower():
        return content
    joiner = _Joiner()
    joined = b"".join(line + b"\n" for line in joiner.lines([path], content))
    return joined if joiner.files else content
