load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "response",
    apart = ["least_singular.cc"],
    deps = [
        "//engine/adapt",
        "//engine/base",
        "//engine/linalg",
        "//engine/potentials",
        "//engine/problems",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:eigen",
    ],
)

cc_test(
    name = "response_test",
    size = "small",
    srcs = ["sampler_test.cc"],
    deps = [
        ":response",
        "@system//:gtest_main",
    ],
)
