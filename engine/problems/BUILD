load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "problems",
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/h2",
        "//engine/linalg",
        "//engine/mesh",
        "//engine/quadrature",
        "//engine/space",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:utf8proc",
    ],
)

cc_test(
    name = "formula_test",
    size = "medium",
    srcs = ["formula_test.cc"],
    deps = [
        ":problems",
        "@system//:gtest_main",
    ],
)
