load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "formulations",
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/mesh",
        "//engine/potentials",
        "//engine/precond",
        "//engine/problems",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
