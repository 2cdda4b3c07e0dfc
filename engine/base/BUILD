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
    name = "arena_test",
    size = "small",
    srcs = ["arena_test.cc"],
    deps = [
        ":base",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "system_limits_test",
    size = "small",
    srcs = ["system_limits_test.cc"],
    deps = [
        ":base",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)
