load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "solve",
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/formulations",
        "//engine/h2",
        "//engine/precond",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "capacitance_test",
    size = "medium",
    srcs = [
        "capacitance_test.cc",
        "surface_faults_test.cc",
        "validate_test.cc",
    ],
    deps = [
        ":solve",
        "//engine/formulations",
        "//engine/mesh",
        "//engine/problems",
        "//engine/testing:test_meshes",
        "//engine/testing:test_problems",
        "//engine/testing:test_seams",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "solve_test",
    size = "large",
    shard_count = 2,
    # The other tests here run the same code on smaller meshes.
    tags = ["nosanitize"],
    srcs = [
        "invariance_test.cc",
        "scales_test.cc",
        "solve_test.cc",
    ],
    deps = [
        ":solve",
        "//engine/assembly",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_problems",
        "//engine/testing:test_seams",
        "@system//:gtest_main",
    ],
)

REGION_DEPS = [
    ":solve",
    "//engine/formulations",
    "//engine/mesh",
    "//engine/testing:test_meshes",
    "//engine/testing:test_regions",
    "@system//:gtest_main",
]

cc_test(
    name = "regions_test",
    size = "large",
    srcs = [
        "dielectrics_test.cc",
        "mirrors_test.cc",
        "mixed_waves_test.cc",
    ],
    shard_count = 2,
    # descriptions_test runs the same code on smaller meshes.
    tags = ["nosanitize"],
    deps = REGION_DEPS,
)

cc_test(
    name = "high_frequency_test",
    size = "large",
    srcs = ["high_frequency_test.cc"],
    # Its bodies must be large for the code that it is about.
    tags = ["nosanitize"],
    deps = REGION_DEPS,
)

cc_test(
    name = "sweep_test",
    size = "medium",
    srcs = ["sweep_test.cc"],
    deps = REGION_DEPS + ["//engine/base"],
)

cc_test(
    name = "descriptions_test",
    size = "medium",
    srcs = [
        "descriptions_test.cc",
        "panel_media_test.cc",
    ],
    deps = REGION_DEPS,
)
