load("//tools/bazel:cc.bzl", "cc_library")

package(
    default_testonly = True,
    default_visibility = ["//tests:__subpackages__"],
)

cc_library(
    name = "process",
    srcs = ["process.cc"],
    hdrs = ["process.h"],
    deps = [
        "//client/testing:scratch_folder",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "relay",
    srcs = ["relay.cc"],
    hdrs = ["relay.h"],
    deps = ["//client/base:support"],
)

cc_library(
    name = "fixtures",
    srcs = ["fixtures.cc"],
    hdrs = ["fixtures.h"],
    data = ["//server:h2bem-server"],
    deps = [
        "//client",
        "//client/base:types",
        "//client/rpc:private_server",
        "//client/testing:status",
    ],
)

cc_library(
    name = "command_fixture",
    hdrs = ["command_fixture.h"],
    data = [
        "//client:h2bem",
        "//server:h2bem-server",
    ],
    deps = [
        ":process",
        "//client/testing:scratch_folder",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "report_fixture",
    hdrs = ["report_fixture.h"],
    deps = [
        ":command_fixture",
        "//client/base:types",
        "//client/io:npy",
        "//client/io:output_file",
        "//client/testing:status",
    ],
)

cc_library(
    name = "shared_server",
    hdrs = ["shared_server.h"],
    data = ["//server:h2bem-server"],
    deps = [":process"],
)

cc_library(
    name = "certificates",
    srcs = ["certificates.cc"],
    hdrs = ["certificates.h"],
    deps = [
        ":process",
        "//client/testing:scratch_folder",
    ],
)
