# The server as a process that runs for weeks: its limits, its state directory and its signals.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_testonly = True)

cc_library(
    name = "remote",
    data = ["//server:h2bem-server"],
    srcs = ["remote.cc"],
    hdrs = ["remote.h"],
    deps = [
        "//client/rpc",
        "//engine/base",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//server/testing:calls",
        "//server/testing:server_process",
        "@system//:absl_status",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "kill_test",
    size = "large",
    srcs = ["kill_test.cc"],
    deps = [
        ":remote",
        "//engine/base",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "soak_test",
    size = "large",
    srcs = ["soak_test.cc"],
    deps = [
        ":remote",
        "//engine/base",
        "//server/testing:gate",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "serving_test",
    size = "large",
    data = [
        "//server/state:samples",
        "//server/testing:server_on_emulator",
    ],
    srcs = [
        "limits_test.cc",
        "operating_test.cc",
        "room_test.cc",
        "state_test.cc",
    ],
    deps = [
        ":remote",
        "//server:health",
        "//server/testing:gate",
        "@system//:absl_strings",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)
