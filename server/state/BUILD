# The state directory and the formats of its files.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//server:__pkg__",
    "//server/fuzz:__pkg__",
    "//server/rpc:__pkg__",
    "//server/testing:__pkg__",
])

cc_library(
    name = "mesh_records",
    srcs = ["mesh_records.cc"],
    hdrs = ["mesh_records.h"],
    deps = [
        ":state_file",
        "//proto:mesh_service",
        "//server/convert:common",
        "//server/convert:mesh",
        "//server/convert:mesh_source",
        "//server/core:resources",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "operator_records",
    srcs = ["operator_records.cc"],
    hdrs = ["operator_records.h"],
    deps = [
        ":state_file",
        "//engine/base:progress",
        "//engine/h2:restore",
        "//server/convert:descriptions",
        "//server/convert:resources",
        "//server/core:resources",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "solution_records",
    srcs = ["solution_records.cc"],
    hdrs = ["solution_records.h"],
    deps = [
        ":state_file",
        "//server/convert:solution",
        "//server/core:stored_solution",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "state_file",
    srcs = ["state_file.cc"],
    hdrs = ["state_file.h"],
    deps = [
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//server/convert:wire",
        "//server/core:names",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:protobuf",
        "@system//:xxhash",
    ],
)

cc_library(
    name = "state_directory",
    srcs = [
        "saved_state.cc",
        "state_directory.cc",
        "state_room.cc",
    ],
    hdrs = ["state_directory.h"],
    deps = [
        ":mesh_records",
        ":operator_records",
        ":solution_records",
        ":state_file",
        "//engine/base:memory",
        "//proto:mesh_service",
        "//server/convert:descriptions",
        "//server/convert:mesh",
        "//server/convert:resources",
        "//server/core:archive",
        "//server/core:log",
        "//server/core:mesh_store",
        "//server/core:names",
        "//server/core:operator_store",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "restart_test",
    size = "small",
    srcs = ["restart_test.cc"],
    deps = [
        ":state_directory",
        "//engine/base:status_macros",
        "//server/core:job_queue",
        "//server/core:names",
        "//server/testing:gate",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

filegroup(
    name = "samples",
    testonly = True,
    srcs = glob(["samples/**"]),
    visibility = ["//tests:__subpackages__"],
)
