load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "flags",
    deps = [
        "//client/base:length_unit",
        "//client/base:support",
        "//client/base:types",
        "//client/results",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "flags_test",
    size = "medium",
    srcs = [
        "arguments_test.cc",
        "solve_checks_test.cc",
        "solve_words_test.cc",
    ],
    deps = [
        ":flags",
        "//client/base:types",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)
