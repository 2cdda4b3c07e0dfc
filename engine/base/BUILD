load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "arena",
    srcs = ["arena.cc"],
    hdrs = ["arena.h"],
    deps = [
        ":memory",
        ":padding",
        ":status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "arena_test",
    size = "small",
    srcs = ["arena_test.cc"],
    deps = [
        ":arena",
        ":memory",
        ":workspace",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "each_target",
    testonly = True,
    hdrs = ["each_target.h"],
    deps = [
        ":simd",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "geometry",
    hdrs = [
        "box.h",
        "portable.h",
        "vec3.h",
    ],
)

cc_library(
    name = "memory",
    srcs = ["memory.cc"],
    hdrs = ["memory.h"],
    deps = [
        ":system_limits",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "system_limits_test",
    size = "small",
    srcs = ["system_limits_test.cc"],
    deps = [
        ":system_limits",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "number",
    hdrs = ["number.h"],
    deps = [":geometry"],
)

cc_library(
    name = "pack",
    textual_hdrs = ["pack-inl.h"],
    deps = [
        ":number",
        ":simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "padding",
    hdrs = ["padding.h"],
)

cc_library(
    name = "precision",
    hdrs = ["precision.h"],
)

cc_library(
    name = "progress",
    hdrs = ["progress.h"],
    deps = ["@system//:absl_status"],
)

cc_library(
    name = "scratch",
    hdrs = ["scratch.h"],
)

cc_library(
    name = "simd",
    hdrs = ["simd.h"],
    deps = [
        ":padding",
        "@system//:highway",
    ],
)

cc_library(
    name = "status_macros",
    hdrs = ["status_macros.h"],
    deps = ["@system//:absl_status"],
)

cc_library(
    name = "stopwatch",
    hdrs = ["stopwatch.h"],
)

cc_library(
    name = "threads",
    srcs = ["threads.cc"],
    hdrs = ["threads.h"],
    deps = ["@system//:tbb"],
)

cc_library(
    name = "workspace",
    srcs = ["workspace.cc"],
    hdrs = ["workspace.h"],
    deps = [
        ":arena",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "system_limits",
    srcs = ["system_limits.cc"],
    hdrs = ["system_limits.h"],
)
