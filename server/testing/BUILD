load("//tools/bazel:cc.bzl", "cc_binary", "cc_library")

package(
    default_testonly = True,
    default_visibility = [
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
)

cc_library(
    name = "gate",
    hdrs = ["gate.h"],
    deps = [
        "//engine/base",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "operators",
    hdrs = ["operators.h"],
    deps = [
        ":status",
        "//engine/assembly",
        "//engine/mesh",
        "//server/resources",
    ],
)

cc_library(
    name = "rebuilt_operator",
    srcs = ["rebuilt_operator.cc"],
    hdrs = ["rebuilt_operator.h"],
    deps = [
        ":samples",
        "//proto:blocks",
    ],
)

cc_library(
    name = "samples",
    hdrs = ["samples.h"],
    deps = [
        "//proto:mesh_service",
        "//server/wire",
        "@system//:absl_strings",
    ],
)

# h2bem-server with the CUDA emulator's cards: see engine/device/cuda/emulator/config.h.
cc_binary(
    name = "server_on_emulator",
    deps = [
        "//engine/device/cuda:with_cuda_on_emulator",
        "//server/process:main",
    ],
)

cc_library(
    name = "server_process",
    srcs = ["server_process.cc"],
    hdrs = ["server_process.h"],
)

cc_library(
    name = "service_fixture",
    srcs = ["service_fixture.cc"],
    hdrs = ["service_fixture.h"],
    deps = [
        ":calls",
        ":gate",
        ":samples",
        ":status",
        "//engine/assembly",
        "//engine/base",
        "//engine/device/cuda:without_cuda",
        "//engine/h2",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//server/process",
        "@system//:absl_status",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "status",
    hdrs = ["status.h"],
    deps = [
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "calls",
    hdrs = ["calls.h"],
    deps = [
        ":status",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)
