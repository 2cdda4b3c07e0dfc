# Conversions between messages and the engine. They know protobuf, but nothing of gRPC.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "wire",
    deps = [
        "//engine/adapt",
        "//engine/assembly",
        "//engine/base",
        "//engine/device",
        "//engine/h2",
        "//engine/linalg",
        "//engine/mesh",
        "//engine/plane_waves",
        "//engine/potentials",
        "//engine/problems",
        "//engine/response",
        "//proto:blocks",
        "//proto:common",
        "//proto:error_details",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator",
        "//proto:problem_service",
        "//proto:product",
        "//proto:server_service",
        "//proto:solution",
        "//proto:sweep",
        "//server/base",
        "//server/resources",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:protobuf",
    ],
)

cc_test(
    name = "wire_test",
    size = "small",
    srcs = [
        "block_stream_test.cc",
        "mesh_source_test.cc",
        "mesh_upload_test.cc",
        "operator_spec_test.cc",
        "page_test.cc",
        "plane_waves_test.cc",
        "product_test.cc",
    ],
    deps = [
        ":wire",
        "//engine/base",
        "//engine/h2",
        "//proto:mesh_service",
        "//server/base",
        "//server/testing:operators",
        "//server/testing:rebuilt_operator",
        "//server/testing:samples",
        "//server/testing:status",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)
