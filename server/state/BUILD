# The state directory and the formats of its files.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "state",
    deps = [
        "//engine/base",
        "//engine/h2",
        "//proto:mesh_service",
        "//server/base",
        "//server/resources",
        "//server/wire",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:protobuf",
        "@system//:xxhash",
    ],
)

cc_test(
    name = "restart_test",
    size = "small",
    srcs = ["restart_test.cc"],
    deps = [
        ":state",
        "//engine/base",
        "//server/base",
        "//server/jobs",
        "//server/testing:gate",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

filegroup(
    name = "samples",
    testonly = True,
    srcs = glob(["samples/**"]),
    visibility = ["//tests:__subpackages__"],
)
