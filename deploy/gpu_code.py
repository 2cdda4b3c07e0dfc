"""Prints the GPU architectures that a program has machine code for, or nothing if it has none.

nvcc leaves one container for each source file in the ELF section .nv_fatbin. A container is a
header and a row of images, each of which is a header and then PTX or machine code.
"""

import argparse
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

CONTAINER = struct.Struct("<I2xHQ")  # magic number, header's size, content's size
IMAGE = struct.Struct("<H2xIQ12xI")  # kind, header's size, content's size, architecture
MAGIC = 0xBA55ED50
MACHINE_CODE = 2


def read_section(program: Path) -> bytes:
    """Empty if the program has no such section."""
    with tempfile.TemporaryDirectory() as folder:
        section = Path(folder, "section")
        options = ["--output-target=binary", "--only-section=.nv_fatbin"]
        subprocess.run(["objcopy", *options, program, section], check=True)
        return section.read_bytes()


def architectures(section: bytes) -> set[int]:
    """The architectures that every container has, since a card needs all of the kernels."""
    containers: list[set[int]] = []
    offset = 0
    while offset < len(section):
        magic, header_size, size = CONTAINER.unpack_from(section, offset)
        if magic != MAGIC or header_size < CONTAINER.size:
            raise ValueError(f"there is no container at byte {offset} of .nv_fatbin")
        offset += header_size
        end = offset + size
        containers.append(set())
        while offset < end:
            kind, header_size, size, architecture = IMAGE.unpack_from(section, offset)
            if header_size < IMAGE.size:
                raise ValueError(f"there is no image at byte {offset} of .nv_fatbin")
            if kind == MACHINE_CODE:
                containers[-1].add(architecture)
            offset += header_size + size
    return set.intersection(*containers) if containers else set()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    program = parser.parse_args().program
    try:
        found = architectures(read_section(program))
    except (subprocess.CalledProcessError, struct.error, ValueError) as error:
        sys.exit(f"Cannot read the GPU code of {program}: {error}")
    print(", ".join(f"sm_{each}" for each in sorted(found)))


if __name__ == "__main__":
    main()
