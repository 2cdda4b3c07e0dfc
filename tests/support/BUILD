load("//tools/bazel:cc.bzl", "cc_library")

package(
    default_testonly = True,
    default_visibility = ["//tests:__subpackages__"],
)

cc_library(
    name = "support",
    srcs = [
        "certificates.cc",
        "fixtures.cc",
        "process.cc",
        "relay.cc",
    ],
    hdrs = [
        "certificates.h",
        "command_fixture.h",
        "fixtures.h",
        "process.h",
        "relay.h",
        "report_fixture.h",
        "shared_server.h",
    ],
    data = [
        "//client:h2bem",
        "//server:h2bem-server",
    ],
    deps = [
        "//client",
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/rpc",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)
