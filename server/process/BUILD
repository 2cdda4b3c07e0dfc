# The process: flags, the listening socket, signals.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "process",
    deps = [
        "//engine/base",
        "//server/base",
        "//server/rpc",
        "//server/state",
        "//server/wire",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:grpc",
        "@system//:prometheus",
        "@system//:spdlog",
    ],
)

cc_test(
    name = "process_test",
    size = "small",
    srcs = [
        "listen_address_test.cc",
        "main_test.cc",
    ],
    data = ["//server:h2bem-server"],
    deps = [
        ":process",
        "//proto:server_service",
        "//server:health",
        "//server:reflection",
        "//server/base",
        "//server/testing:server_process",
        "//server/testing:status",
        "@system//:grpc",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)

# All of the program but its CUDA back end.
cc_library(
    name = "main",
    srcs = ["main.cc"],
    linkopts = ["-lgrpc++_reflection"],
    visibility = ["//server:__subpackages__"],
    deps = [
        ":process",
        "//server:health",
    ],
)
