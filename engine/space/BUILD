load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "space",
    deps = [
        "//engine/base",
        "//engine/mesh",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "function_space_test",
    size = "medium",
    srcs = ["function_space_test.cc"],
    tags = ["sanitized_only"],
    deps = [
        ":space",
        "@system//:gtest_main",
    ],
)
