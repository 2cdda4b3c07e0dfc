load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "kernels",
    deps = ["//engine/base"],
)
