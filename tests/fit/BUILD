load("//tools/bazel:cc.bzl", "cc_binary", "cc_library", "cc_test")

package(default_testonly = True)

cc_library(
    name = "fit_rules",
    srcs = ["fit_rules.cc"],
    hdrs = ["fit_rules.h"],
    deps = [
        "//engine/quadrature",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
    ],
)

cc_library(
    name = "fit_factors",
    srcs = ["fit_factors.cc"],
    hdrs = ["fit_factors.h"],
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/mesh",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
    ],
)

cc_library(
    name = "fit_estimates",
    srcs = ["fit_estimates.cc"],
    hdrs = ["fit_estimates.h"],
    deps = [
        "//engine/adapt",
        "//engine/testing:test_questions",
        "@system//:absl_strings",
    ],
)

cc_binary(
    name = "fit",
    srcs = ["main.cc"],
    deps = [
        ":fit_estimates",
        ":fit_factors",
        ":fit_rules",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "fit_test",
    size = "medium",
    srcs = ["fit_test.cc"],
    deps = [
        ":fit_factors",
        ":fit_rules",
        "@system//:gtest_main",
    ],
)
