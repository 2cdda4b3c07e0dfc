load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//engine/problems:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "adaptive_line",
    srcs = ["adaptive_line.cc"],
    hdrs = ["adaptive_line.h"],
    deps = [
        ":gauss",
        ":local_matrix",
        "//engine/base:number",
    ],
)

cc_library(
    name = "adaptive_pair",
    srcs = ["adaptive_pair.cc"],
    hdrs = ["adaptive_pair.h"],
    deps = [
        ":adaptive_line",
        ":hard_pair",
        ":kernel",
        ":kernel_sum",
        ":pair_entries",
        ":radial_series",
        ":rule_choice",
        ":shape_potential",
        ":triangle_pair",
        ":triangle_piece",
    ],
)

cc_test(
    name = "entries_test",
    size = "medium",
    srcs = ["entries_test.cc"],
    deps = [
        ":gauss",
        ":sauter_schwab",
        ":scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "expansion",
    hdrs = [
        "derivatives.h",
        "expansion.h",
        "shape_expansion.h",
    ],
    deps = [
        ":kernel",
        ":pair_entries",
        ":sauter_schwab",
        ":triangle_pair",
        "//engine/base:geometry",
        "//engine/base:number",
    ],
)

cc_test(
    name = "expansion_test",
    srcs = ["expansion_test.cc"],
    deps = [
        ":expansion",
        ":random_pairs",
        ":rule_choice",
        ":scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "fields",
    hdrs = ["fields.h"],
)

cc_library(
    name = "gauss",
    srcs = ["gauss.cc"],
    hdrs = ["gauss.h"],
)

cc_library(
    name = "kernel",
    hdrs = [
        "helmholtz.h",
        "kernel.h",
        "laplace.h",
        "yukawa.h",
    ],
    deps = [
        ":layer",
        "//engine/base:number",
    ],
)

cc_library(
    name = "kernel_sum",
    hdrs = ["kernel_sum.h"],
    deps = [
        ":fields",
        ":kernel",
        ":weights",
        "//engine/base:geometry",
        "//engine/base:number",
    ],
)

cc_library(
    name = "layer",
    hdrs = ["layer.h"],
)

cc_library(
    name = "hard_pair",
    hdrs = ["hard_pair.h"],
    deps = [
        ":mean_potential",
        ":pair_measures",
        ":radial_series",
        ":triangle_pair",
    ],
)

cc_library(
    name = "local_matrix",
    hdrs = ["local_matrix.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "mean_potential",
    hdrs = ["mean_potential.h"],
    deps = [
        ":adaptive_line",
        ":radial_series",
        ":shape_potential",
        ":triangle_pair",
    ],
)

cc_library(
    name = "pair_entries",
    hdrs = ["pair_entries.h"],
    deps = [
        ":kernel_sum",
        ":local_matrix",
        ":triangle_pair",
    ],
)

cc_test(
    name = "pair_entries_test",
    size = "medium",
    srcs = ["pair_entries_test.cc"],
    deps = [
        ":random_pairs",
        ":rule_choice",
        ":scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "pair_measures",
    hdrs = ["pair_measures.h"],
    deps = [
        ":triangle_pair",
        "//engine/base:number",
    ],
)

cc_library(
    name = "pair_moments",
    hdrs = ["pair_moments.h"],
    deps = [
        ":pair_entries",
        ":radial_passes",
        ":sauter_schwab",
    ],
)

cc_library(
    name = "radial_passes",
    srcs = ["radial_passes.cc"],
    hdrs = ["radial_passes.h"],
    deps = [
        ":fields",
        ":radial_series",
        ":sauter_schwab",
    ],
)

cc_library(
    name = "radial_series",
    srcs = ["radial_series.cc"],
    hdrs = ["radial_series.h"],
    deps = [
        ":kernel",
        ":sauter_schwab",
        ":triangle_pair",
        "//engine/base:number",
        "//engine/base:precision",
    ],
)

cc_library(
    name = "random_pairs",
    testonly = True,
    hdrs = ["random_pairs.h"],
    deps = [":triangle_pair"],
)

cc_library(
    name = "rule_choice",
    srcs = ["rule_choice.cc"],
    hdrs = ["rule_choice.h"],
    deps = [
        ":kernel",
        ":pair_measures",
        ":radial_series",
        ":sauter_schwab",
        ":triangle_rules",
        "//engine/base:number",
        "//engine/base:precision",
    ],
)

cc_test(
    name = "rule_choice_test",
    size = "medium",
    srcs = ["rule_choice_test.cc"],
    deps = [
        ":random_pairs",
        ":rule_choice",
        ":scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "sauter_schwab",
    srcs = ["sauter_schwab.cc"],
    hdrs = ["sauter_schwab.h"],
    deps = [
        ":gauss",
        ":triangle_pair",
        ":triangle_rules",
        "//engine/base:number",
    ],
)

cc_library(
    name = "scalar_formulas",
    testonly = True,
    srcs = ["scalar_formulas.cc"],
    hdrs = ["scalar_formulas.h"],
    deps = [
        ":adaptive_pair",
        ":expansion",
        ":pair_entries",
        ":pair_measures",
        ":pair_moments",
        ":sauter_schwab",
    ],
)

cc_library(
    name = "shape_potential",
    hdrs = ["shape_potential.h"],
    deps = [
        ":adaptive_line",
        ":triangle_potential",
        ":triangle_rules",
    ],
)

cc_library(
    name = "triangle_field",
    srcs = ["triangle_field.cc"],
    hdrs = ["triangle_field.h"],
    deps = [
        ":triangle_potential",
        ":triangle_shape",
    ],
)

cc_test(
    name = "triangle_field_test",
    size = "medium",
    srcs = ["triangle_field_test.cc"],
    deps = [
        ":triangle_field",
        ":triangle_piece",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "triangle_pair",
    hdrs = ["triangle_pair.h"],
    deps = [
        ":triangle_shape",
        "//engine/base:geometry",
    ],
)

cc_library(
    name = "triangle_piece",
    hdrs = ["triangle_piece.h"],
    deps = [
        ":triangle_rules",
        ":triangle_shape",
    ],
)

cc_library(
    name = "triangle_potential",
    hdrs = ["triangle_potential.h"],
    deps = [
        ":radial_series",
        ":triangle_pair",
        "//engine/base:geometry",
        "//engine/base:number",
    ],
)

cc_library(
    name = "triangle_rules",
    srcs = ["triangle_rules.cc"],
    hdrs = ["triangle_rules.h"],
    deps = [
        ":gauss",
        "//engine/base:geometry",
    ],
)

cc_test(
    name = "triangle_rules_test",
    size = "small",
    srcs = ["triangle_rules_test.cc"],
    deps = [
        ":gauss",
        ":triangle_rules",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "triangle_shape",
    hdrs = ["triangle_shape.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "weights",
    hdrs = ["weights.h"],
)
