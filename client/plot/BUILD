load("//tools/bazel:cc.bzl", "cc_library")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "plot",
    srcs = [
        "canvas.cc",
        "charts.cc",
        "surface_plot.cc",
    ],
    hdrs = [
        "canvas.h",
        "charts.h",
        "surface_plot.h",
    ],
    deps = [
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:cairo",
    ],
)
