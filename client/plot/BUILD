load("//tools/bazel:cc.bzl", "cc_library")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "canvas",
    srcs = ["canvas.cc"],
    hdrs = ["canvas.h"],
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:cairo",
    ],
)

cc_library(
    name = "charts",
    srcs = ["charts.cc"],
    hdrs = ["charts.h"],
    deps = [
        ":canvas",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "surface_plot",
    srcs = ["surface_plot.cc"],
    hdrs = ["surface_plot.h"],
    deps = [
        ":canvas",
        "//client/base:types",
        "@system//:absl_strings",
    ],
)
