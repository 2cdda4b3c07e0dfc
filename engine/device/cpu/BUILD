load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "bases",
    srcs = ["bases.cc"],
    hdrs = ["bases.h"],
    deps = [
        ":green_matrix",
        "//engine/base:progress",
        "//engine/base:scratch",
        "//engine/base:status_macros",
        "//engine/device:basis_package",
        "//engine/device:integrand",
        "//engine/h2:cross_approximation",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "cpu_device",
    srcs = ["cpu_device.cc"],
    hdrs = ["cpu_device.h"],
    deps = [
        ":bases",
        ":exceptions",
        ":expanded_tiles",
        ":hard_pairs",
        ":patch_sums",
        ":planner",
        ":shape_exceptions",
        ":shape_tiles",
        ":site_tiles",
        ":tiles",
        "//engine/base:scratch",
        "//engine/base:simd",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/device",
        "//engine/device:host_results",
        "//engine/device:patch_pairs",
        "//engine/quadrature:rule_choice",
    ],
)

cc_library(
    name = "exceptions",
    srcs = ["exceptions.cc"],
    hdrs = ["exceptions.h"],
    deps = [
        ":lanes",
        "//engine/base:progress",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/quadrature:radial_series",
        "//engine/quadrature:sauter_schwab",
        "@system//:highway",
    ],
)

cc_library(
    name = "expanded_tiles",
    srcs = ["expanded_tiles.cc"],
    hdrs = ["expanded_tiles.h"],
    deps = [
        ":lanes",
        "//engine/base:progress",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/quadrature:expansion",
        "@system//:highway",
    ],
)

cc_library(
    name = "green_matrix",
    srcs = ["green_matrix.cc"],
    hdrs = ["green_matrix.h"],
    deps = [
        ":prefetch",
        "//engine/base:pack",
        "//engine/base:simd",
        "//engine/device:basis_package",
        "//engine/device:integrand",
        "//engine/quadrature:triangle_rules",
        "@system//:highway",
    ],
)

cc_library(
    name = "hard_pairs",
    srcs = ["hard_pairs.cc"],
    hdrs = ["hard_pairs.h"],
    deps = [
        "//engine/base:pack",
        "//engine/base:progress",
        "//engine/base:simd",
        "//engine/device:host_results",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/quadrature:adaptive_pair",
        "//engine/quadrature:pair_moments",
        "@system//:highway",
    ],
)

cc_library(
    name = "lanes",
    textual_hdrs = ["lanes-inl.h"],
    deps = [
        "//engine/base:pack",
        "//engine/device:package",
        "//engine/quadrature:local_matrix",
        "//engine/quadrature:triangle_pair",
    ],
)

cc_library(
    name = "pair_levels",
    srcs = ["pair_levels.cc"],
    hdrs = ["pair_levels.h"],
    deps = [
        ":lanes",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/device:tile_rules",
        "@system//:highway",
    ],
)

cc_library(
    name = "patch_sums",
    srcs = ["patch_sums.cc"],
    hdrs = ["patch_sums.h"],
    deps = [
        "//engine/base:pack",
        "//engine/base:precision",
        "//engine/base:scratch",
        "//engine/base:simd",
        "//engine/device:package",
        "//engine/device:patch_pairs",
        "@system//:highway",
    ],
)

cc_library(
    name = "planner",
    srcs = ["planner.cc"],
    hdrs = ["planner.h"],
    deps = [
        ":pair_levels",
        ":prefetch",
        "//engine/base:progress",
        "//engine/device:integrand",
        "//engine/device:package",
    ],
)

cc_test(
    name = "planner_test",
    srcs = ["planner_test.cc"],
    deps = [
        ":planner",
        "//engine/quadrature:expansion",
        "//engine/quadrature:random_pairs",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "prefetch",
    hdrs = ["prefetch.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/quadrature:triangle_shape",
    ],
)

cc_library(
    name = "shape_exceptions",
    srcs = ["shape_exceptions.cc"],
    hdrs = ["shape_exceptions.h"],
    deps = [
        ":lanes",
        "//engine/base:progress",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/device:pair_results",
        "//engine/quadrature:pair_moments",
        "@system//:highway",
    ],
)

cc_library(
    name = "shape_tiles",
    srcs = ["shape_tiles.cc"],
    hdrs = ["shape_tiles.h"],
    deps = [
        ":lanes",
        "//engine/base:progress",
        "//engine/base:scratch",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/quadrature:expansion",
        "//engine/quadrature:pair_moments",
        "@system//:highway",
    ],
)

cc_library(
    name = "site_tiles",
    srcs = ["site_tiles.cc"],
    hdrs = ["site_tiles.h"],
    deps = [
        ":lanes",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "@system//:highway",
    ],
)

cc_library(
    name = "tiles",
    srcs = ["tiles.cc"],
    hdrs = ["tiles.h"],
    deps = [
        ":lanes",
        "//engine/base:progress",
        "//engine/base:scratch",
        "//engine/base:simd",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/quadrature:sauter_schwab",
        "@system//:highway",
    ],
)
