"""C++ libraries from .proto files, with the system's protoc and gRPC plugin."""

load(":cc.bzl", "cc_library")

def cc_proto(name, src, deps = [], has_service = False, import_root = None, **kwargs):
    """Generates and compiles the C++ code of one .proto file.

    Args:
      name: the cc_library. Its headers are included by the path that imports use, such as
        "h2bem/v1/common.pb.h".
      src: the file, as it is imported: relative to this package, or to `import_root`.
      deps: the cc_proto targets of the files that it imports, in the same package.
      has_service: whether to generate gRPC's stubs too.
      import_root: for a file that a system package installs, the folder that holds `src`.
      **kwargs: passed to the cc_library.
    """
    stem = src[:-len(".proto")]
    stems = [stem + ".pb"] + ([stem + ".grpc.pb"] if has_service else [])
    sources = [each + ".cc" for each in stems]
    headers = [each + ".h" for each in stems]

    native.filegroup(
        name = name + "_imports",
        srcs = ([] if import_root else [src]) + [dep + "_imports" for dep in deps],
    )
    root = import_root or native.package_name()
    command = ["protoc", "--proto_path=" + root, "--cpp_out=$(RULEDIR)"]
    if has_service:
        command += [
            "--plugin=protoc-gen-grpc=$$(command -v grpc_cpp_plugin)",
            "--grpc_out=$(RULEDIR)",
        ]
    native.genrule(
        name = name + "_generate",
        srcs = [name + "_imports"],
        outs = sources + headers,
        cmd = " ".join(command + [root + "/" + src]),
    )
    cc_library(
        name = name,
        srcs = sources,
        hdrs = headers,
        # Generated code is slow to optimise, and its warnings are not ours to mend.
        copts = ["-O1", "-w"],
        includes = ["."],
        deps = deps + ["@system//:protobuf"] + (["@system//:grpc"] if has_service else []),
        **kwargs
    )
