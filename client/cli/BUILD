load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "collected",
    srcs = ["collected.cc"],
    hdrs = ["collected.h"],
    deps = [
        ":arguments",
        ":say",
        "//client:client",
        "//client/base:support",
        "//client/results:points_file",
        "//client/results:results",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "loads",
    srcs = ["loads.cc"],
    hdrs = ["loads.h"],
    deps = [
        ":arguments",
        "//client/base:support",
        "//client/base:types",
        "//client/io:npy",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "pictures",
    srcs = ["pictures.cc"],
    hdrs = ["pictures.h"],
    deps = [
        ":arguments",
        ":collected",
        ":say",
        "//client/plot:charts",
        "//client/plot:surface_plot",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "solve_words_test",
    size = "medium",
    srcs = ["solve_words_test.cc"],
    deps = [
        ":words",
        "//client/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "words",
    srcs = [
        "flag_errors.cc",
        "gpu_list.cc",
        "names.cc",
        "operator_sum.cc",
        "refuse.h",
        "solve_words.cc",
        "sweep_words.cc",
        "unit.cc",
        "wavenumber.cc",
    ],
    hdrs = [
        "flag_errors.h",
        "gpu_list.h",
        "names.h",
        "operator_sum.h",
        "solve_words.h",
        "sweep_words.h",
        "unit.h",
        "wavenumber.h",
    ],
    deps = [
        "//client/base:length_unit",
        "//client/base:support",
        "//client/base:types",
        "//client/results:points_file",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "arguments",
    # CLI11 is slow to optimise, and runs once.
    copts = ["-O1"],
    srcs = [
        "arguments.cc",
        "options.h",
        "server_options.cc",
        "server_options.h",
        "solve_options.cc",
        "solve_options.h",
    ],
    hdrs = ["arguments.h"],
    deps = [
        ":words",
        "//client/base:support",
        "//client/base:types",
        "//client/results:points_file",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "report",
    srcs = [
        "inventory_json.cc",
        "inventory_summary.cc",
        "report.cc",
        "report_json.cc",
        "report_summary.cc",
        "report_text.cc",
        "report_text.h",
    ],
    hdrs = [
        "inventory.h",
        "report.h",
    ],
    deps = [
        ":words",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "progress_bar",
    srcs = ["progress_bar.cc"],
    hdrs = ["progress_bar.h"],
    deps = [
        ":say",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "say",
    srcs = ["say.cc"],
    hdrs = ["say.h"],
    deps = [
        "//client/base:support",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "interruption",
    srcs = ["interruption.cc"],
    hdrs = ["interruption.h"],
)

cc_library(
    name = "commands",
    srcs = [
        "apply_command.cc",
        "assemble_command.cc",
        "devices_command.cc",
        "job_commands.cc",
        "manage_commands.cc",
        "mesh_command.cc",
        "outputs.cc",
        "outputs.h",
        "servers.cc",
        "servers.h",
        "solve_command.cc",
        "solve_files.cc",
        "solve_files.h",
        "solve_results.cc",
        "solve_results.h",
        "steps.cc",
        "steps.h",
    ],
    hdrs = ["commands.h"],
    deps = [
        ":arguments",
        ":collected",
        ":loads",
        ":pictures",
        ":progress_bar",
        ":report",
        ":say",
        ":words",
        "//client",
        "//client:replicas",
        "//client/base:support",
        "//client/base:types",
        "//client/io:mesh_source",
        "//client/io:npy",
        "//client/io:npy_header",
        "//client/io:output_file",
        "//client/local:local_operator",
        "//client/local:operator_file",
        "//client/results:quoting",
        "//client/results:result_files",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "main",
    srcs = ["main.cc"],
    deps = [
        ":arguments",
        ":commands",
        ":interruption",
        ":report",
        ":say",
        "//client/base:support",
        "//client/rpc:channel",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "arguments_test",
    size = "small",
    srcs = ["arguments_test.cc"],
    deps = [
        ":arguments",
        ":words",
        "//client/base:types",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "report_test",
    size = "small",
    srcs = ["report_test.cc"],
    deps = [
        ":report",
        "//client/base:types",
        "@system//:gtest_main",
    ],
)
