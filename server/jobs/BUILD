# What the server runs, and when. It knows nothing of gRPC or protobuf.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "jobs",
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//server/base",
        "//server/resources",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:prometheus",
    ],
)

cc_test(
    name = "jobs_test",
    size = "small",
    srcs = ["job_queue_test.cc"],
    deps = [
        ":jobs",
        "//engine/base",
        "//server/testing:gate",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)
