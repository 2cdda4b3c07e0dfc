load("//tools/bazel:cc.bzl", "cc_library")

package(
    default_testonly = True,
    default_visibility = [
        "//client:__subpackages__",
        "//tests:__subpackages__",
    ],
)

cc_library(
    name = "scratch_folder",
    srcs = ["scratch_folder.cc"],
    hdrs = ["scratch_folder.h"],
)

cc_library(
    name = "status",
    hdrs = ["status.h"],
    deps = [
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)
