load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "cpu",
    # Highway reads most of these again for each instruction set.
    apart = glob(["*.cc"]),
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/h2",
        "//engine/quadrature",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:highway",
    ],
)

cc_test(
    name = "costly_pairs_test",
    size = "medium",
    srcs = ["costly_pairs_test.cc"],
    deps = [
        ":cpu",
        "//engine/quadrature",
        "//engine/testing:random_pairs",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "planner_test",
    srcs = ["planner_test.cc"],
    deps = [
        ":cpu",
        "//engine/quadrature",
        "//engine/testing:random_pairs",
        "@system//:gtest_main",
    ],
)
