# The fuzzers of tools/fuzz. The programs link only with --config=fuzz.

load("//tools/bazel:cc.bzl", "cc_binary", "cc_library")

package(default_testonly = True)

cc_library(
    name = "request_fuzzer_input",
    alwayslink = True,
    srcs = ["request_fuzzer.cc"],
    deps = [
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//server/base",
        "//server/process",
        "@system//:absl_strings",
        "@system//:grpc",
        "@system//:protobuf",
        "@system//:spdlog",
    ],
)

cc_library(
    name = "state_fuzzer_input",
    alwayslink = True,
    srcs = ["state_fuzzer.cc"],
    deps = [
        "//engine/h2",
        "//engine/potentials",
        "//server/rpc",
        "//server/state",
        "//server/wire",
        "@system//:protobuf",
        "@system//:spdlog",
    ],
)

cc_binary(
    name = "request_fuzzer",
    tags = ["manual"],
    deps = [
        ":request_fuzzer_input",
        "//engine/device/cuda:without_cuda",
    ],
)

cc_binary(
    name = "state_fuzzer",
    tags = ["manual"],
    deps = [
        ":state_fuzzer_input",
        "//engine/device/cuda:without_cuda",
    ],
)
