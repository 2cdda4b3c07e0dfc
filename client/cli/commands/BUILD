load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "commands",
    deps = [
        "//client",
        "//client:client",
        "//client:replicas",
        "//client/base:support",
        "//client/base:types",
        "//client/cli/flags",
        "//client/cli/report",
        "//client/io:mesh_source",
        "//client/io:npy",
        "//client/io:npy_header",
        "//client/io:output_file",
        "//client/local:local_operator",
        "//client/local:operator_file",
        "//client/plot:charts",
        "//client/plot:surface_plot",
        "//client/results:points_file",
        "//client/results:quoting",
        "//client/results:result_files",
        "//client/results:results",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
