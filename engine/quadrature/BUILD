load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "quadrature",
    deps = [
        "//engine/base",
        "//engine/kernels",
    ],
)

cc_test(
    name = "quadrature_test",
    size = "medium",
    srcs = [
        "entries_test.cc",
        "pair_entries_test.cc",
        "regular/expansion_test.cc",
        "rules/rule_choice_test.cc",
        "rules/triangle_rules_test.cc",
        "singular/triangle_field_test.cc",
    ],
    deps = [
        ":quadrature",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
)
