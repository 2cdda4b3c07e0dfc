"""The repository @cuda: the installed toolkit, or a note that the build has none.

@cuda//:enabled        a condition for select(): this build has CUDA
@cuda//:runtime        the runtime's headers and static library
@cuda//:version.txt    what `nvcc --version` prints
@cuda//:toolkit.bzl    NVCC, its path; ARCHITECTURES, those to compile machine code for
"""

# Machine code also runs on the later cards of its major version: 8.6 on 8.7, 10.0 on 10.3.
ALL_ARCHITECTURES = [75, 80, 86, 89, 90, 100, 110, 120]

_WITH_CUDA = """
package(default_visibility = ["//visibility:public"])

exports_files(["version.txt"])

config_setting(
    name = "enabled",
    constraint_values = ["@platforms//os:linux"],
)

cc_library(
    name = "runtime",
    srcs = ["libcudart_static.a"],
    hdrs = glob(["include/*.h", "include/*.hpp", "include/crt/**", "include/nv/**"]),
    includes = ["include"],
    linkopts = ["-ldl", "-lpthread", "-lrt"],
)
"""

_WITHOUT_CUDA = """
package(default_visibility = ["//visibility:public"])

exports_files(["version.txt"])

config_setting(
    name = "enabled",
    constraint_values = ["@platforms//os:none"],
)

cc_library(name = "runtime")
"""

def _run(context, command):
    result = context.execute(command)
    if result.return_code != 0:
        fail("%s failed:\n%s" % (command[0], result.stderr))
    return result

def _include_folder(context, nvcc):
    """Asks nvcc, because NVIDIA's installer, its wheels and conda each have their own layout."""
    plan = _run(context, [nvcc, "--dryrun", "-x", "cu", "-E", "/dev/null"]).stderr
    folder = plan.partition('#$ INCLUDES="-I')[2].partition('"')[0]
    if not folder or not context.path(folder + "/cuda_runtime.h").exists:
        fail("%s has no cuda_runtime.h. H2BEM_CUDA=off builds without CUDA." % nvcc)
    return context.path(folder).realpath

def _static_runtime(context, include):
    for folder in ["lib64", "lib"]:
        library = context.path("%s/%s/libcudart_static.a" % (include.dirname, folder))
        if library.exists:
            return library
    fail("%s has no libcudart_static.a. H2BEM_CUDA=off builds without CUDA." % include.dirname)

def _local_architectures(context):
    """The newest architecture whose machine code each card of this computer runs."""
    program = context.which("nvidia-smi")
    if not program:
        return []
    query = [program, "--query-gpu=compute_cap", "--format=csv,noheader"]
    found = {}
    for line in context.execute(query, timeout = 30).stdout.splitlines():
        digits = line.strip().replace(".", "")
        card = int(digits) if digits.isdigit() else 0
        fitting = [each for each in ALL_ARCHITECTURES if each // 10 == card // 10 and each <= card]
        if fitting:
            found[fitting[-1]] = True
    return sorted(found)

def _architectures(context):
    asked = context.os.environ.get("H2BEM_CUDA_ARCHITECTURES", "")
    if not asked:
        return _local_architectures(context) or ALL_ARCHITECTURES[:1]
    if asked == "all":
        return ALL_ARCHITECTURES
    known = [str(each) for each in ALL_ARCHITECTURES]
    if any([each not in known for each in asked.split(",")]):
        fail("H2BEM_CUDA_ARCHITECTURES is %r, but must be all, or some of %s" %
             (asked, ",".join(known)))
    return [each for each in ALL_ARCHITECTURES if str(each) in asked.split(",")]

def _cuda_toolkit(context):
    nvcc = _run(context, [context.path(context.attr._find_nvcc)]).stdout.strip()
    if nvcc:
        include = _include_folder(context, nvcc)
        context.symlink(include, "include")
        context.symlink(_static_runtime(context, include), "libcudart_static.a")
    context.file("BUILD", _WITH_CUDA if nvcc else _WITHOUT_CUDA)
    context.file("version.txt", _run(context, [nvcc, "--version"]).stdout if nvcc else "")
    context.file("toolkit.bzl", "NVCC = %r\nARCHITECTURES = %r\n" % (nvcc, _architectures(context)))

cuda_toolkit = repository_rule(
    implementation = _cuda_toolkit,
    attrs = {"_find_nvcc": attr.label(default = "//tools/bazel:find_nvcc.sh")},
    environ = ["CUDA_HOME", "H2BEM_CUDA", "H2BEM_CUDA_ARCHITECTURES", "HOME", "PATH"],
    local = True,
)
