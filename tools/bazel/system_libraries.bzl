"""A repository of cc_library targets for installed libraries, with flags from pkg-config."""

_TARGET = """
cc_library(
    name = {name},
    defines = {defines},
    linkopts = {linkopts},
    visibility = ["//visibility:public"],
)
"""

# gRPC is some fifty shared libraries, which take longer to load than a small job does to run. So the
# command and the server link these archives, with STATIC_GRPC as their options. OpenSSL stays shared.
_ARCHIVED = ("-lgrpc", "-lgpr", "-lupb", "-laddress_sorting", "-lprotobuf", "-labsl_", "-lre2")

def _pkg_config(context, option, packages):
    result = context.execute(["pkg-config", option] + packages)
    if result.return_code != 0:
        fail("%s is not installed; run tools/setup.\n%s" % (", ".join(packages), result.stderr))
    return [flag for flag in result.stdout.strip().split(" ") if flag]

def _system_libraries(context):
    targets = []
    for name, packages in context.attr.libraries.items():
        compile_flags = _pkg_config(context, "--cflags", packages)
        targets.append(_TARGET.format(
            name = repr(name),
            defines = repr([flag[2:] for flag in compile_flags if flag.startswith("-D")]),
            linkopts = repr(_pkg_config(context, "--libs", packages)),
        ))
    context.file("BUILD", "".join(targets))
    flags = _pkg_config(context, "--libs", ["--static", "grpc++", "protobuf"])
    archives = {"-l:lib%s.a" % flag[2:]: True for flag in flags if flag.startswith(_ARCHIVED)}
    options = ["-Wl,--start-group"] + archives.keys() + ["-Wl,--end-group", "-Wl,--as-needed"]
    context.file("static_grpc.bzl", "STATIC_GRPC = %s\n" % repr(options))

system_libraries = repository_rule(
    implementation = _system_libraries,
    attrs = {"libraries": attr.string_list_dict(doc = "Target name to pkg-config packages.")},
    local = True,
)
