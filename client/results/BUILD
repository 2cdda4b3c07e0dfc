load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "points_file",
    srcs = ["points_file.cc"],
    hdrs = ["points_file.h"],
    deps = [
        ":points_table",
        "//client/base:support",
        "//client/base:types",
        "//client/io:input_file",
        "//client/io:npy",
        "//client/io:npy_header",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "points_file_test",
    size = "medium",
    srcs = ["points_file_test.cc"],
    deps = [
        ":points_file",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "quoting",
    srcs = ["quoting.cc"],
    hdrs = ["quoting.h"],
    deps = [
        "//client/base:support",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "result_files",
    srcs = ["result_files.cc"],
    hdrs = ["result_files.h"],
    deps = [
        ":quoting",
        ":results",
        "//client/base:support",
        "//client/io:npy_header",
        "//client/io:output_file",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "results",
    srcs = ["results.cc"],
    hdrs = ["results.h"],
    deps = ["//client/base:types"],
)

cc_test(
    name = "quoting_test",
    size = "small",
    srcs = ["quoting_test.cc"],
    deps = [
        ":quoting",
        ":result_files",
        "//client/base:support",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "points_table",
    srcs = [
        "point_columns.cc",
        "point_columns.h",
        "points_table.cc",
        "table_text.cc",
        "table_text.h",
    ],
    hdrs = ["points_table.h"],
    deps = [
        "//client/base:length_unit",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
