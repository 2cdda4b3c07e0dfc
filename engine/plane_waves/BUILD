load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "plane_waves",
    apart = [
        # Only this reads Eigen.
        "resampling.cc",
        # Highway reads these again for each instruction set.
        "outgoing_harmonics.cc",
        "resampling_loops.cc",
        "wave_loops.cc",
    ],
    deps = [
        "//engine/base",
        "//engine/kernels",
        "//engine/linalg",
        "//engine/mesh",
        "//engine/quadrature",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:eigen",
        "@system//:highway",
    ],
)

cc_test(
    name = "plane_waves_test",
    size = "medium",
    srcs = ["wave_sum_test.cc"],
    deps = [
        ":plane_waves",
        "//engine/base",
        "//engine/testing:each_target",
        "@system//:gtest_main",
    ],
)
