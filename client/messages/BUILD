load("//tools/bazel:cc.bzl", "cc_library")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "convert",
    srcs = ["convert.cc"],
    hdrs = ["convert.h"],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//proto:common",
        "//proto:operator",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "services",
    srcs = [
        "jobs.cc",
        "new_fields.cc",
        "problems.cc",
    ],
    hdrs = [
        "jobs.h",
        "new_fields.h",
        "problems.h",
    ],
    deps = [
        ":convert",
        "//client/base:support",
        "//client/base:types",
        "//proto:job_service",
        "//proto:problem",
        "//proto:problem_service",
        "//proto:solution",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:protobuf",
    ],
)
