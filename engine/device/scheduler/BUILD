load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "scheduler",
    deps = [
        "//engine/base",
        "//engine/device",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "pace_test",
    size = "small",
    srcs = ["pace_test.cc"],
    deps = [
        ":scheduler",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "scheduler_test",
    size = "small",
    srcs = ["scheduler_test.cc"],
    tags = [
        "sanitized_only",
        "tsan",
    ],
    deps = [
        ":scheduler",
        "@system//:gtest_main",
    ],
)
