load("@system//:static_grpc.bzl", "STATIC_GRPC")
load("//tools/bazel:cc.bzl", "cc_binary", "cc_library", "cc_test")

package(default_visibility = ["//visibility:public"])

# The library. Its headers include neither gRPC nor Protocol Buffers.
cc_library(
    name = "client",
    srcs = [
        "client.cc",
        "client_blocks.cc",
        "client_meshes.cc",
        "client_operators.cc",
        "client_problems.cc",
        "client_solutions.cc",
        "client_surfaces.cc",
        "client_sweeps.cc",
        "product_stream.cc",
    ],
    hdrs = [
        "client.h",
        "product_stream.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/local",
        "//client/messages:convert",
        "//client/messages:services",
        "//client/rpc",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "replicas",
    srcs = [
        "replicas.cc",
        "replicas_sweep.cc",
        "roster.cc",
        "sweep_board.cc",
        "sweep_board.h",
    ],
    hdrs = [
        "replicas.h",
        "roster.h",
    ],
    deps = [
        ":client",
        "//client/base:support",
        "//client/base:types",
        "//client/messages:services",
        "//client/rpc",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:xxhash",
    ],
)

cc_test(
    name = "revision_test",
    size = "small",
    srcs = ["revision_test.cc"],
    deps = [
        ":client",
        ":replicas",
        "//client/testing:status",
        "//proto:mesh_service",
        "//proto:problem_service",
        "//proto:server_service",
        "@system//:absl_strings",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)

# The command. It runs //server:h2bem-server as a program and does not link it.
cc_binary(
    name = "h2bem",
    linkopts = STATIC_GRPC,
    deps = ["//client/cli:main"],
)
