load("//tools/bazel:cc.bzl", "cc_binary", "cc_library")

package(
    default_testonly = True,
    default_visibility = ["//tests:__pkg__"],
)

cc_binary(
    name = "benchmark",
    deps = [
        ":main",
        "//engine/device/cuda",
    ],
)

# This build serves a test of the program. Its times mean nothing.
cc_binary(
    name = "benchmark_on_double",
    deps = [
        ":main",
        "//engine/device/cuda:with_cuda_on_double",
    ],
)

cc_library(
    name = "main",
    srcs = [
        "devices.cc",
        "devices.h",
        "harmonics.cc",
        "harmonics.h",
        "limits.cc",
        "limits.h",
        "main.cc",
        "measure.cc",
        "measure.h",
        "meshes.cc",
        "meshes.h",
        "metered_device.cc",
        "metered_device.h",
        "process_memory.h",
        "served.cc",
        "served.h",
        "sharing.cc",
        "sharing.h",
        "solves.cc",
        "solves.h",
        "spaces.cc",
        "spaces.h",
        "tables.cc",
        "tables.h",
    ],
    deps = [
        "//client",
        "//client/rpc:private_server",
        "//engine/assembly:assemble",
        "//engine/assembly:exact_rows",
        "//engine/assembly:hardware",
        "//engine/base:arena",
        "//engine/base:status_macros",
        "//engine/base:stopwatch",
        "//engine/base:threads",
        "//engine/device:tile_rules",
        "//engine/device/cpu:cpu_device",
        "//engine/device/cpu:planner",
        "//engine/h2:product",
        "//engine/mesh:check",
        "//engine/mesh:mesh_file",
        "//engine/mesh:sphere",
        "//engine/problems:boundary",
        "//engine/problems:capacitance",
        "//engine/problems:problem",
        "//engine/problems:solve",
        "//engine/problems:wave",
        "//engine/solve:matrix_map",
        "//server/testing:server_process",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
