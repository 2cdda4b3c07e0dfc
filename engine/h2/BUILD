load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "h2",
    deps = [
        "//engine/base",
        "//engine/linalg",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:highway",
    ],
)

cc_test(
    name = "cross_approximation_test",
    size = "small",
    srcs = ["cross_approximation_test.cc"],
    deps = [
        ":h2",
        "//engine/testing:each_target",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "field_builder_test",
    size = "small",
    srcs = ["storage/block_store_builder_test.cc"],
    deps = [
        ":h2",
        "//engine/base",
        "//engine/testing:each_target",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "product_test",
    size = "medium",
    srcs = [
        "matvec/product_race_test.cc",
        "matvec/product_test.cc",
    ],
    deps = [
        ":h2",
        "//engine/testing:each_target",
        "//engine/testing:random_matrix",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "trees_test",
    size = "small",
    srcs = ["trees/trees_test.cc"],
    deps = [
        ":h2",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "restore_test",
    size = "small",
    srcs = ["io/restore_test.cc"],
    deps = [
        ":h2",
        "//engine/testing:random_matrix",
        "@system//:gtest_main",
    ],
)
