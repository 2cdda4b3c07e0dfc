# The process: flags, the listening socket, signals.

load("//tools/bazel:cc.bzl", "cc_binary", "cc_library", "cc_test")
load("//tools/bazel:proto.bzl", "cc_proto")

package(default_visibility = [
    "//server/fuzz:__pkg__",
    "//server/testing:__pkg__",
])

cc_binary(
    name = "h2bem-server",
    visibility = ["//visibility:public"],
    deps = [
        ":main",
        "//engine/device/cuda",
    ],
)

# All of the program but its CUDA back end.
cc_library(
    name = "main",
    srcs = ["main.cc"],
    linkopts = ["-lgrpc++_reflection"],
    deps = [
        ":flags",
        ":health",
        ":health_port",
        ":lifetime",
        ":listen_address",
        ":logging",
        ":metrics_port",
        ":server",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:system_limits",
        "//engine/base:threads",
        "//server/core:errors",
        "//server/core:log",
        "//server/core:version",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_library(
    name = "flags",
    srcs = ["flags.cc"],
    hdrs = ["flags.h"],
    deps = [
        ":server",
        "//server/core:version",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "lifetime",
    srcs = ["lifetime.cc"],
    hdrs = ["lifetime.h"],
    deps = [":listen_address"],
)

cc_library(
    name = "listen_address",
    srcs = ["listen_address.cc"],
    hdrs = ["listen_address.h"],
    deps = [
        "//engine/base:status_macros",
        "//server/core:errors",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "logging",
    srcs = ["logging.cc"],
    hdrs = ["logging.h"],
    deps = [
        "//server/core:log_scope",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:grpc",
        "@system//:spdlog",
    ],
)

cc_library(
    name = "server",
    srcs = ["server.cc"],
    hdrs = ["server.h"],
    deps = [
        ":listen_address",
        ":security",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//server/convert:wire",
        "//server/core:errors",
        "//server/core:ticker",
        "//server/rpc:recovery",
        "//server/rpc:services",
        "//server/rpc:state",
        "//server/state:state_directory",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:grpc",
    ],
)

# gRPC serves health without its descriptors, and reflection cannot describe it without them.
cc_proto(
    name = "health",
    src = "grpc/health/v1/health.proto",
    has_service = True,
    import_root = "/usr/share/grpc-proto",
    visibility = [
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
    alwayslink = True,
)

cc_proto(
    name = "reflection",
    testonly = True,
    src = "grpc/reflection/v1alpha/reflection.proto",
    has_service = True,
    import_root = "/usr/share/grpc-proto",
)

cc_test(
    name = "listen_address_test",
    size = "small",
    srcs = ["listen_address_test.cc"],
    deps = [
        ":listen_address",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "main_test",
    size = "small",
    srcs = ["main_test.cc"],
    data = [":h2bem-server"],
    deps = [
        ":health",
        ":reflection",
        "//proto:server_service",
        "//server/core:names",
        "//server/testing:server_process",
        "//server/testing:status",
        "@system//:grpc",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "health_port",
    srcs = ["health_port.cc"],
    hdrs = ["health_port.h"],
    deps = [
        ":listen_address",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_library(
    name = "metrics_port",
    srcs = ["metrics_port.cc"],
    hdrs = ["metrics_port.h"],
    deps = [
        ":listen_address",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:system_limits",
        "//engine/base:threads",
        "//server/core:errors",
        "//server/core:version",
        "//server/rpc:state",
        "//server/state:state_directory",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:prometheus",
    ],
)

cc_library(
    name = "security",
    srcs = ["security.cc"],
    hdrs = ["security.h"],
    deps = [
        ":clear_credentials",
        ":listen_address",
        "//engine/base:status_macros",
        "//server/core:errors",
        "//server/core:log",
        "//server/core:ticker",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "clear_credentials",
    srcs = ["clear_credentials.cc"],
    hdrs = ["clear_credentials.h"],
    deps = ["@system//:grpc"],
)
