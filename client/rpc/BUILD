load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "rpc",
    srcs = [
        "address.cc",
        "channel.cc",
        "connection.cc",
        "private_server.cc",
        "retry.cc",
        "revision.cc",
        "secrets.cc",
    ],
    hdrs = [
        "address.h",
        "call_limits.h",
        "channel.h",
        "connection.h",
        "follow_job.h",
        "private_server.h",
        "retry.h",
        "revision.h",
        "secrets.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/messages:services",
        "//proto:error_details",
        "//proto:server_service",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:grpc",
        "@system//:protobuf",
    ],
)

cc_test(
    name = "rpc_test",
    size = "small",
    srcs = [
        "address_test.cc",
        "private_server_test.cc",
    ],
    deps = [
        ":rpc",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)
