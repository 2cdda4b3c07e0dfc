# What only tests use.

load("//tools/bazel:cc.bzl", "cc_library")

package(
    default_testonly = True,
    default_visibility = [
        "//engine:__subpackages__",
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
)

cc_library(
    name = "check_test_support",
    hdrs = ["check_test_support.h"],
    deps = [
        ":test_meshes",
        "//engine/mesh",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "each_target",
    hdrs = ["each_target.h"],
    deps = [
        "//engine/base",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "random_matrix",
    srcs = ["random_matrix.cc"],
    hdrs = ["random_matrix.h"],
    deps = [
        "//engine/base",
        "//engine/h2",
    ],
)

cc_library(
    name = "random_pairs",
    hdrs = ["random_pairs.h"],
    deps = ["//engine/quadrature"],
)

cc_library(
    name = "reader_test_support",
    hdrs = ["reader_test_support.h"],
    deps = [
        ":test_meshes",
        "//engine/mesh",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "reference_device",
    srcs = ["reference_device.cc"],
    hdrs = ["reference_device.h"],
    deps = [
        ":scalar_formulas",
        "//engine/device",
        "//engine/device/cpu",
        "//engine/quadrature",
    ],
)

cc_library(
    name = "scalar_formulas",
    srcs = ["scalar_formulas.cc"],
    hdrs = ["scalar_formulas.h"],
    deps = ["//engine/quadrature"],
)

cc_library(
    name = "sweep_sample",
    hdrs = ["sweep_sample.h"],
)

cc_library(
    name = "test_meshes",
    srcs = ["test_meshes.cc"],
    hdrs = ["test_meshes.h"],
    deps = ["//engine/mesh"],
)

cc_library(
    name = "test_operators",
    srcs = ["test_operators.cc"],
    hdrs = ["test_operators.h"],
    deps = [
        "//engine/assembly",
        "//engine/h2",
        "//engine/linalg",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "test_problems",
    srcs = ["test_problems.cc"],
    hdrs = ["test_problems.h"],
    deps = [
        "//engine/base",
        "//engine/formulations",
        "//engine/mesh",
        "//engine/potentials",
        "//engine/problems",
        "//engine/solve",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "test_seams",
    hdrs = ["test_seams.h"],
    deps = [
        ":test_meshes",
        "//engine/mesh",
    ],
)

cc_library(
    name = "test_regions",
    srcs = ["test_regions.cc"],
    hdrs = ["test_regions.h"],
    deps = [
        ":test_meshes",
        ":test_problems",
        "//engine/mesh",
    ],
)

cc_library(
    name = "test_questions",
    srcs = [
        "random_questions.cc",
        "test_questions.cc",
    ],
    hdrs = [
        "random_questions.h",
        "test_questions.h",
    ],
    deps = [
        ":test_meshes",
        ":test_problems",
        ":test_regions",
        "//engine/adapt",
        "//engine/formulations",
        "//engine/mesh",
        "@system//:absl_strings",
    ],
)
