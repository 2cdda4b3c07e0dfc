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
    name = "entries_test",
    size = "medium",
    srcs = ["entries_test.cc"],
    deps = [
        ":quadrature",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "expansion_test",
    srcs = ["regular/expansion_test.cc"],
    deps = [
        ":quadrature",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "pair_entries_test",
    size = "medium",
    srcs = ["pair_entries_test.cc"],
    deps = [
        ":quadrature",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "rule_choice_test",
    size = "medium",
    srcs = ["rules/rule_choice_test.cc"],
    deps = [
        ":quadrature",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "triangle_field_test",
    size = "medium",
    srcs = ["singular/triangle_field_test.cc"],
    deps = [
        ":quadrature",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "triangle_rules_test",
    size = "small",
    srcs = ["rules/triangle_rules_test.cc"],
    deps = [
        ":quadrature",
        "@system//:gtest_main",
    ],
)
