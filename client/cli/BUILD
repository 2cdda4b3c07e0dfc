load("//tools/bazel:cc.bzl", "cc_library")

cc_library(
    name = "main",
    srcs = [
        "interruption.cc",
        "interruption.h",
        "main.cc",
    ],
    visibility = ["//client:__pkg__"],
    deps = [
        "//client/base:support",
        "//client/cli/commands",
        "//client/cli/flags",
        "//client/cli/report",
        "//client/rpc",
        "@system//:absl_status",
    ],
)
