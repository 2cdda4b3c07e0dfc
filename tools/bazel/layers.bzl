"""The order of the folders, which Bazel's visibility enforces."""

load(":cc.bzl", "cc_library")

# A folder may import only from those before it in its list. The server may import the engine.
_ORDERS = {
    "client/cli": ["flags", "report", "commands"],
    "engine": [
        "base",
        "mesh",
        "space",
        "kernels",
        "quadrature",
        "linalg",
        "plane_waves",
        "multipoles",
        "h2",
        "device",
        "assembly",
        "precond",
        "problems",
        "potentials",
        "formulations",
        "solve",
        "adapt",
        "response",
        "testing",
    ],
    "server": ["base", "resources", "jobs", "wire", "state", "rpc", "process", "testing", "fuzz"],
}

def _importers(package):
    for top, order in _ORDERS.items():
        if package.startswith(top + "/"):
            folder = package[len(top) + 1:].split("/")[0]
            users = ["%s/%s" % (top, later) for later in order[order.index(folder):]]
            users += ["tests"] + (["server"] if top == "engine" else [])
            return ["//%s:__subpackages__" % user for user in users] + ["//%s:__pkg__" % top]
    fail(package + " has no place in tools/bazel/layers.bzl")

def folder_library(name, apart = [], deps = []):
    """The library of all the sources in this folder and below it, but for tests and programs."""
    cc_library(
        name = name,
        srcs = native.glob(["**/*.cc"], exclude = ["**/*_test.cc", "**/*_fuzzer.cc", "main.cc"]),
        hdrs = native.glob(["**/*.h"], exclude = ["**/*-inl.h"]),
        textual_hdrs = native.glob(["**/*-inl.h"]),
        apart = apart,
        deps = deps,
        visibility = _importers(native.package_name()),
    )
