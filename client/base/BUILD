load("//tools/bazel:cc.bzl", "cc_library")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "types",
    srcs = [
        "field_path.cc",
        "sweep.cc",
        "vectors.cc",
    ],
    hdrs = [
        "call_options.h",
        "connect_options.h",
        "field_path.h",
        "hardware.h",
        "job.h",
        "mesh.h",
        "operator.h",
        "problem.h",
        "server_status.h",
        "solution.h",
        "sweep.h",
        "vectors.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "sample_places",
    srcs = ["sample_places.cc"],
    hdrs = ["sample_places.h"],
    deps = [":types"],
)

cc_library(
    name = "support",
    srcs = [
        "errors.cc",
        "utf8.cc",
    ],
    hdrs = [
        "bytes.h",
        "descriptor.h",
        "environment.h",
        "errors.h",
        "status_macros.h",
        "utf8.h",
    ],
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "length_unit",
    srcs = ["length_unit.cc"],
    hdrs = ["length_unit.h"],
    deps = ["@system//:absl_strings"],
)
