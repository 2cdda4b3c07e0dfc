import ast
import subprocess
from importlib import import_module
from pathlib import Path

from google.protobuf.descriptor_pb2 import FileDescriptorProto, FileDescriptorSet

import h2bem

PROTOS = Path(__file__).resolve().parents[3] / "proto"
PACKAGE = Path(h2bem.__file__).parent

# Each imports only from itself and those before it.
LAYERS = [
    *(
        "v1",
        "_errors",
        "_arguments",
        "_units",
        "_ranges",
        "_digits",
        "_wire",
        "_progress",
        "_operator_info",
        "_linear_operator",
    ),
    *("_rpc", "_local", "_meshes", "_operators", "_problems", "_jobs", "_server", "_connect"),
    *("plot", "__init__"),
]


def test_the_stubs_are_those_of_the_protos(tmp_path):
    names = [path.relative_to(PROTOS) for path in PROTOS.rglob("*.proto")]
    subprocess.run(
        ["protoc", "-I.", "-I/usr/include", f"-o{tmp_path / 'set'}", *names], cwd=PROTOS, check=True
    )
    files = FileDescriptorSet.FromString((tmp_path / "set").read_bytes()).file
    assert len(files) == len(list(PACKAGE.glob("v1/*_pb2.pyi"))) > 0
    for file in files:
        module = import_module(f"h2bem.v1.{Path(file.name).stem}_pb2")
        assert FileDescriptorProto.FromString(module.DESCRIPTOR.serialized_pb) == file


def test_it_has_the_commands_release_and_is_typed():
    assert (
        subprocess.check_output(["h2bem", "--version"], text=True).split()[-1] == h2bem.__version__
    )
    assert (PACKAGE / "py.typed").exists()


def test_imports_go_one_way():
    for path in PACKAGE.rglob("*.py"):
        own = LAYERS.index(path.relative_to(PACKAGE).parts[0].removesuffix(".py"))
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("h2bem"):
                assert LAYERS.index(node.module.split(".")[1]) <= own, (path, node.module)
