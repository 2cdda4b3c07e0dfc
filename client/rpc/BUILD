load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "private_server",
    srcs = [
        "private_server.cc",
        "server_binary.cc",
    ],
    hdrs = [
        "private_server.h",
        "server_binary.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "address",
    srcs = [
        "address.cc",
        "secrets.cc",
    ],
    hdrs = [
        "address.h",
        "secrets.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//client/io:input_file",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "channel",
    srcs = [
        "channel.cc",
        "retry.cc",
    ],
    hdrs = [
        "call_limits.h",
        "channel.h",
        "retry.h",
    ],
    deps = [
        ":address",
        ":start_grpc",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "connection",
    srcs = ["connection.cc"],
    hdrs = ["connection.h"],
    deps = [
        ":address",
        ":channel",
        ":private_server",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "follow_job",
    hdrs = ["follow_job.h"],
    deps = [
        ":connection",
        "//client/base:types",
        "//client/messages:jobs",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "private_server_test",
    size = "small",
    srcs = ["private_server_test.cc"],
    deps = [
        ":private_server",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "address_test",
    size = "small",
    srcs = ["address_test.cc"],
    deps = [
        ":address",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "start_grpc",
    srcs = ["start_grpc.cc"],
    hdrs = ["start_grpc.h"],
    deps = [
        "@system//:absl_time",
        "@system//:grpc",
    ],
)
