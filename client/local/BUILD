load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "local",
    srcs = [
        "check_matrix.cc",
        "check_matrix.h",
        "local_operator.cc",
        "multiply.cc",
        "multiply.h",
        "operator_builder.cc",
        "operator_file.cc",
        "record_file.cc",
        "stream_tally.cc",
    ],
    hdrs = [
        "h2_matrix.h",
        "local_operator.h",
        "operator_builder.h",
        "operator_file.h",
        "record_file.h",
        "stream_tally.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/messages:convert",
        "//proto:blocks",
        "//proto:common",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:xxhash",
    ],
)

alias(
    name = "local_operator",
    actual = ":local",
    visibility = ["//visibility:public"],
)

alias(
    name = "operator_file",
    actual = ":local",
    visibility = ["//visibility:public"],
)

cc_test(
    name = "local_test",
    size = "small",
    srcs = [
        "local_operator_test.cc",
        "operator_file_test.cc",
    ],
    deps = [
        ":local",
        "//client/base:types",
        "//client/io",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//proto:blocks",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)
