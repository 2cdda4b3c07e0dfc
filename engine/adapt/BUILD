load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "adapt",
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/formulations",
        "//engine/mesh",
        "//engine/potentials",
        "//engine/problems",
        "//engine/solve",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

TEST_DEPS = [
    ":adapt",
    "//engine/formulations",
    "//engine/mesh",
    "//engine/testing:sweep_sample",
    "//engine/testing:test_meshes",
    "//engine/testing:test_questions",
    "//engine/testing:test_regions",
    "//engine/testing:test_seams",
    "@system//:gtest_main",
]

cc_test(
    name = "answers_test",
    size = "large",
    srcs = [
        "error_estimate_test.cc",
        "refinement_test.cc",
    ],
    shard_count = 2,
    # question_test runs the same code on smaller meshes.
    tags = ["nosanitize"],
    deps = TEST_DEPS,
)

cc_test(
    name = "question_test",
    size = "medium",
    srcs = ["question_test.cc"],
    deps = TEST_DEPS,
)
