load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "commands",
    deps = [
        "//client",
        "//client:replicas",
        "//client/base:sample_places",
        "//client/base:support",
        "//client/base:types",
        "//client/cli/flags",
        "//client/cli/report",
        "//client/io",
        "//client/local",
        "//client/plot",
        "//client/results",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
