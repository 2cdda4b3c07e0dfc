load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "flags",
    deps = [
        "//client/base:length_unit",
        "//client/base:support",
        "//client/base:types",
        "//client/results:points_file",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "solve_words_test",
    size = "medium",
    srcs = ["solve_words_test.cc"],
    deps = [
        ":flags",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "arguments_test",
    size = "small",
    srcs = ["arguments_test.cc"],
    deps = [
        ":flags",
        "//client/base:types",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)
