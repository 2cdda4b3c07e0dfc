"""Makes the package h2bem.v1 from proto/ in every build, so that the two cannot drift apart."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HERE = Path(__file__).resolve().parent
PROTOS = HERE.parents[1] / "proto"
STUBS = HERE / "src/h2bem/v1"

# protoc's own modules refuse any protobuf older than that protoc.
MODULE = '''"""Generated from {file}."""

from google.protobuf import descriptor_pool
from google.protobuf.internal import builder

{imports}

DESCRIPTOR = descriptor_pool.Default().AddSerializedFile({content!r})
builder.BuildMessageAndEnumDescriptors(DESCRIPTOR, globals())
builder.BuildTopDescriptorsAndMessages(DESCRIPTOR, __name__, globals())
'''


def module_of(proto: str) -> str:
    return proto.removesuffix(".proto").replace("/", ".") + "_pb2"


def write_module(file: FileDescriptorProto) -> None:
    imports = "\n".join(f"import {module_of(each)}" for each in file.dependency)
    text = MODULE.format(file=file.name, imports=imports, content=file.SerializeToString())
    (STUBS / f"{Path(file.name).stem}_pb2.py").write_text(text, encoding="utf-8")


def generate() -> None:
    shutil.rmtree(STUBS, ignore_errors=True)
    STUBS.mkdir()
    (STUBS / "__init__.py").write_text('"""The messages of the gRPC API."""\n', encoding="utf-8")
    protos = [path.relative_to(PROTOS).as_posix() for path in sorted(PROTOS.rglob("*.proto"))]
    with tempfile.TemporaryDirectory() as folder:
        descriptors = Path(folder) / "descriptors"
        outputs = [f"--pyi_out={HERE / 'src'}", f"--descriptor_set_out={descriptors}"]
        protoc = [sys.executable, "-m", "grpc_tools.protoc", "-I.", *outputs, *protos]
        subprocess.run(protoc, cwd=PROTOS, check=True)
        for file in FileDescriptorSet.FromString(descriptors.read_bytes()).file:
            write_module(file)


class StubsHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # A source distribution has the stubs, and no protos.
        if (HERE / "PKG-INFO").exists():
            return
        if not (PROTOS / "h2bem").is_dir():
            raise FileNotFoundError(f"{PROTOS} is missing: build from a whole checkout of h2bem")
        generate()


if __name__ == "__main__":
    generate()
