load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "device",
    deps = [
        "//engine/base",
        "//engine/h2",
        "//engine/kernels",
        "//engine/quadrature",
        "@system//:absl_status",
    ],
)
