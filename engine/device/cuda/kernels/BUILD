load("//tools/bazel:cuda.bzl", "cuda_library", "no_spills_test")

package(default_visibility = ["//engine/device/cuda:__pkg__"])

cuda_library(
    name = "kernels",
    hdrs = glob(["*.h"]),
    kernels = glob(["*.cu.cc"]),
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/h2",
        "//engine/quadrature",
    ],
)

no_spills_test(
    name = "no_spills_test",
    libraries = [":kernels"],
)
