load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "local_operator",
    srcs = [
        "check_matrix.cc",
        "check_matrix.h",
        "local_operator.cc",
        "multiply.cc",
        "multiply.h",
    ],
    hdrs = [
        "h2_matrix.h",
        "local_operator.h",
    ],
    visibility = ["//visibility:public"],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "operator_builder",
    srcs = [
        "operator_builder.cc",
        "stream_tally.cc",
    ],
    hdrs = [
        "operator_builder.h",
        "stream_tally.h",
    ],
    deps = [
        ":local_operator",
        "//client/base:support",
        "//client/base:types",
        "//client/messages:convert",
        "//proto:blocks",
        "//proto:common",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "record_file",
    srcs = ["record_file.cc"],
    hdrs = ["record_file.h"],
    deps = [
        "//client/base:support",
        "//client/io:input_file",
        "//client/io:output_file",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:xxhash",
    ],
)

cc_library(
    name = "operator_messages",
    srcs = ["operator_messages.cc"],
    hdrs = ["operator_messages.h"],
    deps = [
        ":record_file",
        "//client/base:support",
        "//proto:blocks",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "operator_file",
    srcs = ["operator_file.cc"],
    hdrs = ["operator_file.h"],
    visibility = ["//visibility:public"],
    deps = [
        ":local_operator",
        ":operator_builder",
        ":operator_messages",
        ":record_file",
        "//client/base:support",
        "//client/base:types",
        "//client/io:input_file",
        "//client/messages:convert",
        "//proto:blocks",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "local_operator_test",
    size = "small",
    srcs = ["local_operator_test.cc"],
    deps = [
        ":local_operator",
        "//client/base:types",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "operator_file_test",
    size = "small",
    srcs = ["operator_file_test.cc"],
    deps = [
        ":local_operator",
        ":operator_file",
        ":record_file",
        "//client/base:types",
        "//client/io:output_file",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//proto:blocks",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)
