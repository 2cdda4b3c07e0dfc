load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "report",
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//client/cli/flags",
        "//client/results",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "report_test",
    size = "small",
    srcs = [
        "report_test.cc",
        "solve_summary_test.cc",
    ],
    deps = [
        ":report",
        "//client/base:types",
        "@system//:gtest_main",
    ],
)
