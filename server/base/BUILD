# Errors, names, limits, the log and the memory of calls.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "base",
    deps = [
        "//engine/base",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:spdlog",
        "@system//:xxhash",
    ],
)

cc_test(
    name = "base_test",
    size = "small",
    srcs = [
        "cancellation_relay_test.cc",
        "memory_reservation_test.cc",
    ],
    deps = [
        ":base",
        "//engine/base",
        "//server/testing:gate",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)
