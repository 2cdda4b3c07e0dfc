# The handlers: each validates, calls and converts.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "rpc",
    deps = [
        "//engine/adapt",
        "//engine/assembly",
        "//engine/base",
        "//engine/formulations",
        "//engine/h2",
        "//engine/mesh",
        "//engine/potentials",
        "//engine/precond",
        "//engine/problems",
        "//engine/response",
        "//engine/solve",
        "//proto:common",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//server/base",
        "//server/jobs",
        "//server/resources",
        "//server/state",
        "//server/wire",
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
        "acquire_test.cc",
        "error_details_test.cc",
        "job_service_test.cc",
        "mesh_service_test.cc",
        "operator_service_test.cc",
        "preconditioning_test.cc",
        "problem_service_test.cc",
    ],
    deps = [
        ":rpc",
        "//engine/base",
        "//engine/device/cuda:without_cuda",
        "//server/testing:gate",
        "//server/testing:rebuilt_operator",
        "//server/testing:samples",
        "//server/testing:service_fixture",
        "//server/testing:status",
        "//server/wire",
        "@system//:absl_time",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)
