load("//tools/bazel:cc.bzl", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "precond",
    # Highway reads these again for each instruction set.
    apart = [
        "gaussian_means.cc",
        "patch_factor.cc",
    ],
    deps = [
        "//engine/assembly",
        "//engine/base",
        "//engine/h2",
        "//engine/linalg",
        "//engine/mesh",
        "@system//:absl_status",
        "@system//:highway",
    ],
)

cc_test(
    name = "preconditioner_test",
    srcs = ["preconditioner_test.cc"],
    deps = [
        ":precond",
        "//engine/assembly",
        "//engine/base",
        "//engine/h2",
        "//engine/linalg",
        "//engine/mesh",
        "//engine/testing:each_target",
        "//engine/testing:test_meshes",
        "//engine/testing:test_problems",
        "@system//:gtest_main",
    ],
)
