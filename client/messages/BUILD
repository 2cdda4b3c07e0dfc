load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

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
        "sweep_part.cc",
    ],
    hdrs = [
        "jobs.h",
        "new_fields.h",
        "problems.h",
        "sweep_part.h",
    ],
    deps = [
        ":convert",
        "//client/base:sample_places",
        "//client/base:support",
        "//client/base:types",
        "//proto:job_service",
        "//proto:problem",
        "//proto:problem_service",
        "//proto:solution",
        "//proto:sweep",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:protobuf",
    ],
)

cc_test(
    name = "messages_test",
    size = "small",
    srcs = [
        "problems_test.cc",
        "sweep_part_test.cc",
    ],
    deps = [
        ":services",
        "//client/base:sample_places",
        "//client/base:support",
        "//client/base:types",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)
