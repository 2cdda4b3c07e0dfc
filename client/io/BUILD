load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "input_file",
    srcs = ["input_file.cc"],
    hdrs = ["input_file.h"],
    deps = [
        "//client/base:support",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "output_file",
    srcs = ["output_file.cc"],
    hdrs = ["output_file.h"],
    visibility = ["//visibility:public"],
    deps = [
        "//client/base:support",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "mesh_source",
    srcs = ["mesh_source.cc"],
    hdrs = ["mesh_source.h"],
    visibility = ["//visibility:public"],
    deps = [
        ":included_files",
        ":input_file",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "npy_header",
    srcs = ["npy_header.cc"],
    hdrs = ["npy_header.h"],
    deps = [
        ":input_file",
        "//client/base:support",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "npy",
    srcs = ["npy.cc"],
    hdrs = ["npy.h"],
    visibility = ["//visibility:public"],
    deps = [
        ":input_file",
        ":npy_header",
        ":output_file",
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "npy_test",
    size = "small",
    srcs = ["npy_test.cc"],
    deps = [
        ":npy",
        ":output_file",
        "//client/base:support",
        "//client/base:types",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "output_file_test",
    size = "small",
    srcs = ["output_file_test.cc"],
    deps = [
        ":output_file",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "included_files",
    srcs = ["included_files.cc"],
    hdrs = ["included_files.h"],
    deps = [
        ":input_file",
        "//client/base:support",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
