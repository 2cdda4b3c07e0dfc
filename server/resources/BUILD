# What the server keeps. It knows nothing of gRPC or protobuf.
# A program that uses machine.h must also link one back end from //engine/device/cuda.

load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "resources",
    # Only a program that uses it has to link a CUDA back end.
    apart = ["machine.cc"],
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/device",
        "//engine/h2",
        "//engine/mesh",
        "//engine/precond",
        "//engine/problems",
        "//server/base",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_test(
    name = "resources_test",
    size = "small",
    srcs = ["store_test.cc"],
    deps = [
        ":resources",
        "//server/base",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)
