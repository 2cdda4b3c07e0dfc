load("//tools/bazel:cc.bzl", "cc_library")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "basis_package",
    hdrs = ["basis_package.h"],
    deps = [
        ":green_box",
        ":package",
        "//engine/quadrature:fields",
        "//engine/quadrature:kernel",
        "//engine/quadrature:rule_choice",
    ],
)

cc_library(
    name = "device",
    hdrs = ["device.h"],
    deps = [
        ":basis_package",
        ":integrand",
        ":package",
        "//engine/base:progress",
        "//engine/h2:cross_approximation",
        "//engine/h2:h2_matrix",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "gpu",
    hdrs = ["gpu.h"],
    visibility = [
        "//engine/assembly:__subpackages__",
        "//engine/device:__subpackages__",
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
    deps = [":device"],
)

cc_library(
    name = "green_box",
    hdrs = ["green_box.h"],
    deps = [
        ":package",
        "//engine/base:number",
        "//engine/base:padding",
        "//engine/quadrature:kernel",
        "//engine/quadrature:rule_choice",
        "//engine/quadrature:triangle_pair",
    ],
)

cc_library(
    name = "host_results",
    hdrs = ["host_results.h"],
    deps = [
        ":integrand",
        ":package",
        ":pair_results",
        "//engine/quadrature:adaptive_pair",
    ],
)

cc_library(
    name = "integrand",
    hdrs = ["integrand.h"],
    deps = [
        "//engine/base:precision",
        "//engine/quadrature:kernel",
        "//engine/quadrature:kernel_sum",
        "//engine/quadrature:radial_passes",
        "//engine/quadrature:radial_series",
        "//engine/quadrature:rule_choice",
        "//engine/quadrature:triangle_shape",
    ],
)

cc_library(
    name = "package",
    srcs = ["package.cc"],
    hdrs = ["package.h"],
    deps = [
        "//engine/quadrature:kernel_sum",
        "//engine/quadrature:triangle_pair",
    ],
)

cc_library(
    name = "pair_results",
    hdrs = ["pair_results.h"],
    deps = [
        ":package",
        "//engine/quadrature:pair_entries",
    ],
)

cc_library(
    name = "patch_pairs",
    srcs = ["patch_pairs.cc"],
    hdrs = ["patch_pairs.h"],
    deps = [
        ":package",
        "//engine/base:geometry",
        "//engine/base:padding",
    ],
)

cc_library(
    name = "reference_device",
    testonly = True,
    srcs = ["reference_device.cc"],
    hdrs = ["reference_device.h"],
    deps = [
        ":device",
        ":host_results",
        ":patch_pairs",
        "//engine/device/cpu:bases",
        "//engine/device/cpu:planner",
        "//engine/quadrature:rule_choice",
        "//engine/quadrature:scalar_formulas",
    ],
)

cc_library(
    name = "tile_rules",
    hdrs = ["tile_rules.h"],
    deps = [
        ":integrand",
        ":package",
        "//engine/quadrature:expansion",
        "//engine/quadrature:rule_choice",
    ],
)
