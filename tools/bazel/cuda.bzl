"""Libraries of CUDA code, built for real GPUs and for the runtime's emulator."""

load("@cuda//:toolkit.bzl", "ARCHITECTURES", "NVCC")
load(":cc.bzl", "cc_library", "join_sources")
load(":cuda_toolkit.bzl", "ALL_ARCHITECTURES")

_EMULATOR = "//engine/device/cuda/emulator"

# All machine code comes from one PTX, for the oldest card. So the source is compiled once, and a
# card without machine code of its own gets the same program, from its driver.
_PTX = "compute_%d" % ALL_ARCHITECTURES[0]

_FLAGS = [
    "--x=cu",
    "--std=c++20",
    "--compiler-bindir=/usr/bin/g++",
    "--gpu-architecture=" + _PTX,
    "--expt-relaxed-constexpr",
    "--ftz=true",
    "-O2",  # This is for the host's code. The device's is fully optimised by default.
    "-DNDEBUG",
    "--Werror=all-warnings",
    "--compiler-options=-fPIC,-fno-math-errno,-Wall,-Wextra,-Werror",
]

def _run_nvcc(context, source, headers, output, flags):
    """Compiles `source` into `output`, and returns a file of what ptxas said."""
    log = context.actions.declare_file(output.basename + ".ptxas.txt", sibling = output)
    arguments = context.actions.args()
    arguments.add_all([log, NVCC] + _FLAGS + flags + ["--ptxas-options=--verbose"])
    arguments.add_all(headers.defines, format_each = "-D%s")
    arguments.add_all(headers.quote_includes, format_each = "-I%s")
    arguments.add_all(headers.includes, format_each = "-I%s")
    arguments.add_all(headers.system_includes, before_each = "-isystem")
    arguments.add_all([source, "-o", output])
    context.actions.run_shell(
        # The version is an input so that it is part of the cache's key. nvcc has no use for a prelude.
        inputs = [source, context.file._version] + context.files.hdrs +
                 [each for each in headers.headers.to_list() if each.extension != "gch"],
        outputs = [output, log],
        command = '"${@:2}" >"$1" 2>&1 || { cat "$1" >&2; exit 1; }',
        arguments = [arguments],
        env = {"PATH": "/usr/bin:/bin"},
        mnemonic = "Nvcc",
        progress_message = "Compiling %s with nvcc" % source.short_path,
    )
    return log

def _nvcc_compile(context):
    own = CcInfo(compilation_context = cc_common.create_compilation_context(quote_includes = depset(["."])))
    infos = [own] + [dep[CcInfo] for dep in context.attr.deps]
    headers = cc_common.merge_cc_infos(cc_infos = infos).compilation_context
    code = ",".join([_PTX] + ["sm_%d" % each for each in ARCHITECTURES])
    objects = []
    groups = {"ptxas": []}
    for source in context.files.srcs:
        stem = "%s/%s" % (context.label.name, source.basename[:-len(".cu.cc")])
        objects.append(context.actions.declare_file(stem + ".pic.o"))
        flags = ["--compile", "--gpu-code=" + code]
        groups["ptxas"].append(_run_nvcc(context, source, headers, objects[-1], flags))

        # Built only when tools/kernel-report asks, for any architecture.
        for architecture in ["sm_%d" % each for each in ALL_ARCHITECTURES]:
            cubin = context.actions.declare_file("%s.%s.cubin" % (stem, architecture))
            log = _run_nvcc(context, source, headers, cubin, ["--cubin", "--gpu-code=" + architecture])
            groups.setdefault(architecture, []).extend([cubin, log])
    return [DefaultInfo(files = depset(objects)), OutputGroupInfo(**groups)]

_nvcc = rule(
    implementation = _nvcc_compile,
    attrs = {
        "deps": attr.label_list(providers = [CcInfo]),
        "hdrs": attr.label_list(allow_files = True),
        "srcs": attr.label_list(allow_files = [".cu.cc"]),
        "_version": attr.label(default = "@cuda//:version.txt", allow_single_file = True),
    },
)

def _forward(context):
    return [DefaultInfo(files = context.attr.actual.files), context.attr.actual[OutputGroupInfo]]

# The host configuration is the same whatever the sanitizers, so nvcc runs once for them all.
_cuda_kernels = rule(implementation = _forward, attrs = {"actual": attr.label(cfg = "host")})

def no_spills_test(name, libraries):
    """Fails if a kernel of the cuda_library targets spills registers.

    It is a test and no error of the build, since another version of nvcc may spill a few bytes.
    """
    native.filegroup(
        name = name + "_logs",
        srcs = [library + "_kernels" for library in libraries],
        output_group = "ptxas",
    )
    native.sh_test(
        name = name,
        size = "small",
        srcs = ["//tools/bazel:no_spills_test.sh"],
        args = select({
            "@cuda//:enabled": ["$(rootpaths %s_logs)" % name],
            "//conditions:default": ["--without-cuda"],
        }),
        data = [name + "_logs"],
        tags = ["nosanitize"],
    )

def _if_cuda(items):
    return select({"@cuda//:enabled": items, "//conditions:default": []})

def _on_emulator(label):
    """The label of a cuda_library's other variant."""
    return (label if ":" in label else label + ":" + label.rpartition("/")[2]) + "_on_emulator"

def cuda_library(
        name,
        srcs = [],
        kernels = [],
        hdrs = [],
        deps = [],
        cuda_deps = [],
        alwayslink = False,
        visibility = None):
    """Defines two cc_library targets from the same sources.

    `name` runs on real GPUs and links the static runtime. In a build without CUDA it is empty.
    `name`_on_emulator is for tests: g++ compiles all of it, against the runtime's emulator.

    Args:
      name: the first library.
      srcs: host code, for g++. It may include <cuda_runtime.h>.
      kernels: files named *.cu.cc, for nvcc.
      hdrs: the headers.
      deps: ordinary libraries.
      cuda_deps: other cuda_library targets. Each variant gets the matching one.
      alwayslink: as for cc_library.
      visibility: of both libraries.
    """
    joined = join_sources(name, srcs)
    objects = []
    if kernels:
        _nvcc(
            name = name + "_nvcc",
            srcs = _if_cuda(kernels),
            hdrs = hdrs + [file for file in srcs if file.endswith(".h")],
            deps = deps + cuda_deps,
            tags = ["manual"],
            visibility = ["//visibility:private"],
        )
        _cuda_kernels(name = name + "_kernels", actual = name + "_nvcc", visibility = visibility)
        objects = [name + "_kernels"]
    cc_library(
        name = name,
        srcs = _if_cuda(joined + objects),
        hdrs = _if_cuda(hdrs),
        deps = _if_cuda(deps + cuda_deps + ["@cuda//:runtime"]),
        alwayslink = alwayslink,
        linkstatic = True,
        visibility = visibility,
    )
    cc_library(
        name = name + "_on_emulator",
        testonly = True,
        srcs = joined + kernels,
        apart = joined + kernels,
        hdrs = hdrs,
        # g++ does not know `#pragma unroll`.
        copts = ["-Wno-unknown-pragmas"],
        deps = deps + [_on_emulator(dep) for dep in cuda_deps] + [_EMULATOR],
        alwayslink = alwayslink,
        linkstatic = True,
        visibility = visibility,
    )
