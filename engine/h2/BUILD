load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "h2",
    # Highway reads these again for each instruction set.
    apart = [
        "cross_approximation.cc",
        "matvec/basis_product.cc",
        "matvec/batch_product.cc",
        "matvec/dense_product.cc",
        "matvec/panel_columns.cc",
        "storage/combine_stores.cc",
        "storage/narrow_entries.cc",
    ],
    deps = [
        "//engine/base",
        "//engine/linalg",
        "//engine/multipoles",
        "//engine/plane_waves",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:highway",
    ],
)

cc_test(
    name = "h2_test",
    size = "medium",
    srcs = [
        "cross_approximation_test.cc",
        "io/restore_test.cc",
        "matvec/product_race_test.cc",
        "matvec/product_test.cc",
        "storage/block_store_builder_test.cc",
        "trees/trees_test.cc",
    ],
    deps = [
        ":h2",
        "//engine/base",
        "//engine/testing:each_target",
        "//engine/testing:random_matrix",
        "@system//:gtest_main",
    ],
)
