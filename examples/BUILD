load("//tools/bazel:cc.bzl", "cc_binary")

cc_binary(
    name = "capacitance",
    srcs = ["capacitance.cc"],
    data = ["//server:h2bem-server"],
    visibility = ["//tests:__pkg__"],
    deps = [
        "//client",
        "//client/io:mesh_source",
        "@system//:absl_status",
    ],
)

filegroup(
    name = "scripts",
    srcs = glob([
        "*.py",
        "*.sh",
    ]),
    visibility = ["//tests:__pkg__"],
)
