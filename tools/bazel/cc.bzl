"""Bazel's C++ rules, with the libraries' headers precompiled and a target's sources joined.

Reading the standard library, Abseil, gRPC and GoogleTest is a third of the time that g++ takes for
an average source. So each source begins with a prelude of those, which is compiled once for each
configuration. If a source's own flags do not fit that, g++ warns, and reads the prelude as text.

Much of the rest goes into our own headers, and into the same templates again. So the sources of one
target and folder are compiled as one text, and their private names must differ. A target's
`apart` lists those that cannot share a text.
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

_MOST_JOINED = 12

def join_sources(name, srcs, apart = [], is_test = False):
    """Returns `srcs`, with joined texts in place of the sources that they hold."""
    by_folder = {}
    for source in srcs:
        if source.endswith(".cc") and source not in apart:
            by_folder.setdefault(source[:source.rfind("/") + 1], []).append(source)
    result = list(srcs)
    for folder, sources in by_folder.items():
        texts = (len(sources) + _MOST_JOINED - 1) // _MOST_JOINED
        for index in range(texts if len(sources) > 1 else 0):
            members = sources[index * len(sources) // texts:(index + 1) * len(sources) // texts]

            # The patterns in .bazelrc match this name as they would its members'.
            stem = "%s%s_joined_%s" % (folder, name, "abcdefghij"[index])
            text = stem + ("_test.cc" if is_test else ".cc")
            native.genrule(
                name = stem,
                srcs = members,
                outs = [text],
                cmd = "/usr/bin/python3 -B tools/python/join_sources.py $(SRCS) >$@",
                tools = ["//tools/python:join_sources"],
                visibility = ["//visibility:private"],
            )
            result = [each for each in result if each not in members] + [text]
    return result

def _with_prelude(rule, is_test, name, srcs = [], apart = [], copts = [], deps = [], **kwargs):
    if type(srcs) == "list":
        srcs = join_sources(name, srcs, apart, is_test)
    if srcs:
        is_test = is_test or (type(deps) == "list" and "@system//:gtest_main" in deps)
        header = "prelude" + ("_grpc" if native.package_name() in _WITH_GRPC else "") + ("_gmock" if is_test else "")
        copts = ["-Winvalid-pch", "-Wno-subobject-linkage", "-include", "$(GENDIR)/tools/bazel/%s.inc" % header] + copts
        deps = deps + ["//tools/bazel:" + header]
    rule(name = name, srcs = srcs, copts = copts, deps = deps, **kwargs)

def cc_library(**kwargs):
    _with_prelude(native.cc_library, False, **kwargs)

def cc_binary(**kwargs):
    _with_prelude(native.cc_binary, False, **kwargs)

def cc_test(**kwargs):
    _with_prelude(native.cc_test, True, **kwargs)
