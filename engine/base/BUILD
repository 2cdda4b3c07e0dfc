load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "base",
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:highway",
        "@system//:tbb",
    ],
)

cc_test(
    name = "base_test",
    size = "small",
    srcs = [
        "arena_test.cc",
        "field_error_test.cc",
        "system_limits_test.cc",
    ],
    tags = ["sanitized_only"],
    deps = [
        ":base",
        "@system//:gtest_main",
    ],
)
