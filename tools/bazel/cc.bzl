"""Bazel's C++ rules, with the libraries' headers precompiled.

Reading the standard library, Abseil, gRPC and GoogleTest is a third of the time that g++ takes for
an average source. So each source begins with a prelude of those, which is compiled once for each
configuration. If a source's own flags do not fit that, g++ warns, and reads the prelude as text.
"""

# The packages whose sources mostly use messages. Elsewhere, gRPC would only be in the way.
_WITH_GRPC = [
    "client",
    "client/messages",
    "proto",
    "server",
    "server/fuzz",
    "server/process",
    "server/rpc",
    "server/state",
    "server/testing",
    "server/wire",
    "tests/durability",
]

def _prelude(context):
    header = context.actions.declare_file(context.label.name + ".inc")
    context.actions.write(header, "".join(['#include "%s"\n' % each.path for each in context.files.hdrs]))
    files = [header] + context.files.hdrs

    # A precompiled header serves only sources that define the libraries' macros as it did.
    defines = depset(transitive = [dep[CcInfo].compilation_context.defines for dep in context.attr.deps])

    toolchain = context.attr._toolchain[cc_common.CcToolchainInfo]
    features = cc_common.configure_features(ctx = context, cc_toolchain = toolchain)
    compiler = cc_common.get_tool_for_action(feature_configuration = features, action_name = "c++-compile")
    if "clang" not in compiler:
        files.append(context.actions.declare_file(header.basename + ".gch"))
        flags = cc_common.get_memory_inefficient_command_line(
            feature_configuration = features,
            action_name = "c++-compile",
            variables = cc_common.create_compile_variables(
                feature_configuration = features,
                cc_toolchain = toolchain,
                user_compile_flags = context.fragments.cpp.copts + context.fragments.cpp.cxxopts,
                preprocessor_defines = defines,
                use_pic = True,
            ),
        )
        context.actions.run(
            executable = compiler,
            arguments = flags + ["-iquote", ".", "-x", "c++-header", header.path, "-o", files[-1].path],
            inputs = files[:-1],
            outputs = files[-1:],
            env = {"PATH": "/usr/bin:/bin", "PWD": "/proc/self/cwd"},
            mnemonic = "Precompile",
            progress_message = "Precompiling " + context.label.name,
        )
    return [CcInfo(compilation_context = cc_common.create_compilation_context(headers = depset(files), defines = defines))]

prelude = rule(
    implementation = _prelude,
    attrs = {
        "deps": attr.label_list(providers = [CcInfo]),
        "hdrs": attr.label_list(allow_files = [".h"]),
        "_toolchain": attr.label(default = "@bazel_tools//tools/cpp:current_cc_toolchain"),
    },
    fragments = ["cpp"],
)

def _with_prelude(rule, is_test, srcs = [], copts = [], deps = [], **kwargs):
    if srcs:
        is_test = is_test or (type(deps) == "list" and "@system//:gtest_main" in deps)
        name = "prelude" + ("_grpc" if native.package_name() in _WITH_GRPC else "") + ("_gmock" if is_test else "")
        copts = ["-Winvalid-pch", "-include", "$(GENDIR)/tools/bazel/%s.inc" % name] + copts
        deps = deps + ["//tools/bazel:" + name]
    rule(srcs = srcs, copts = copts, deps = deps, **kwargs)

def cc_library(**kwargs):
    _with_prelude(native.cc_library, False, **kwargs)

def cc_binary(**kwargs):
    _with_prelude(native.cc_binary, False, **kwargs)

def cc_test(**kwargs):
    _with_prelude(native.cc_test, True, **kwargs)
