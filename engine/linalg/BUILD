load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "linalg",
    # Only these read Eigen.
    apart = [
        "deflation.cc",
        "least_squares.cc",
    ],
    deps = [
        "//engine/base",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:eigen",
    ],
)

cc_test(
    name = "linalg_test",
    size = "medium",
    srcs = glob(["*_test.cc"]),
    deps = [
        ":linalg",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)
