load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "multipoles",
    # Highway reads this again for each instruction set.
    apart = ["multipole_loops.cc"],
    deps = [
        "//engine/base",
        "//engine/kernels",
        "//engine/linalg",
        "//engine/plane_waves",
        "//engine/quadrature",
        "@system//:absl_status",
        "@system//:highway",
    ],
)
