load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "potentials",
    # Highway reads it again for each instruction set.
    apart = ["point_sources.cc"],
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/h2",
        "//engine/kernels",
        "//engine/mesh",
        "//engine/plane_waves",
        "//engine/problems",
        "//engine/quadrature",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:highway",
    ],
)

cc_test(
    name = "field_test",
    size = "medium",
    srcs = ["field_test.cc"],
    deps = [
        ":potentials",
        "//engine/mesh",
        "//engine/testing:test_meshes",
        "//engine/testing:test_problems",
        "@system//:gtest_main",
    ],
)
