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
        "//engine/base:progress",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "operators",
    hdrs = ["operators.h"],
    deps = [
        ":status",
        "//engine/assembly:assemble",
        "//engine/mesh:check",
        "//engine/mesh:sphere",
        "//server/core:resources",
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
        "//server/convert:wire",
        "@system//:absl_strings",
    ],
)

# h2bem-server with the CUDA double's cards: see engine/device/cuda/double/config.h.
cc_binary(
    name = "server_on_double",
    deps = [
        "//engine/device/cuda:with_cuda_on_double",
        "//server:main",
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
        "//engine/assembly:assemble",
        "//engine/base:status_macros",
        "//engine/device/cuda:without_cuda",
        "//engine/h2:h2_matrix",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//server",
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
