load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "results",
    srcs = [
        "branches.cc",
        "decimal_marks.h",
        "frequency_columns.cc",
        "frequency_columns.h",
        "frequency_table.cc",
        "point_columns.cc",
        "point_columns.h",
        "points_file.cc",
        "points_table.cc",
        "quoting.cc",
        "result_files.cc",
        "results.cc",
        "spice.cc",
        "table_text.cc",
        "table_text.h",
    ],
    hdrs = [
        "branches.h",
        "frequency_table.h",
        "points_file.h",
        "points_table.h",
        "quoting.h",
        "result_files.h",
        "results.h",
        "spice.h",
    ],
    deps = [
        "//client/base:length_unit",
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "results_test",
    size = "medium",
    srcs = [
        "frequency_table_test.cc",
        "points_file_test.cc",
        "quoting_test.cc",
        "spice_test.cc",
    ],
    deps = [
        ":results",
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)
