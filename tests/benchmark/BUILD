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
    name = "benchmark_on_emulator",
    deps = [
        ":main",
        "//engine/device/cuda:with_cuda_on_emulator",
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
        "regions.cc",
        "regions.h",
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
        "//client/rpc",
        "//engine/assembly",
        "//engine/base",
        "//engine/device",
        "//engine/device/cpu",
        "//engine/formulations",
        "//engine/h2",
        "//engine/mesh",
        "//engine/problems",
        "//engine/solve",
        "//engine/testing:test_regions",
        "//server/testing:server_process",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
