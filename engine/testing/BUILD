# What only tests use.

load("//tools/bazel:cc.bzl", "cc_library")

package(
    default_testonly = True,
    default_visibility = ["//engine:__subpackages__"],
)

cc_library(
    name = "sweep_sample",
    hdrs = ["sweep_sample.h"],
)
