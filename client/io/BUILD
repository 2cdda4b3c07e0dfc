load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//client:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "io",
    srcs = [
        "fastcap_files.cc",
        "included_files.cc",
        "input_file.cc",
        "mesh_source.cc",
        "npy.cc",
        "npy_header.cc",
        "output_file.cc",
    ],
    hdrs = [
        "fastcap_files.h",
        "included_files.h",
        "input_file.h",
        "mesh_source.h",
        "npy.h",
        "npy_header.h",
        "output_file.h",
        "text_lines.h",
    ],
    deps = [
        "//client/base:support",
        "//client/base:types",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

alias(
    name = "output_file",
    actual = ":io",
    visibility = ["//visibility:public"],
)

alias(
    name = "mesh_source",
    actual = ":io",
    visibility = ["//visibility:public"],
)

alias(
    name = "npy",
    actual = ":io",
    visibility = ["//visibility:public"],
)

cc_test(
    name = "io_test",
    size = "small",
    srcs = [
        "fastcap_files_test.cc",
        "npy_test.cc",
        "output_file_test.cc",
    ],
    deps = [
        ":io",
        "//client/base:support",
        "//client/base:types",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)
