load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_testonly = True)

cc_library(
    name = "emulator",
    srcs = [
        "allocation.cc",
        "allocation.h",
        "call.cc",
        "call.h",
        "config.cc",
        "control.cc",
        "copy_calls.cc",
        "device_calls.cc",
        "errors.cc",
        "event_calls.cc",
        "fiber.cc",
        "fiber.h",
        "grid.cc",
        "grid.h",
        "launch.cc",
        "memory_calls.cc",
        "pages.cc",
        "pages.h",
        "runtime.cc",
        "runtime.h",
        "sanitizers.h",
        "shared_memory.cc",
        "shared_memory.h",
        "stream_calls.cc",
    ],
    hdrs = [
        "config.h",
        "control.h",
        "errors.h",
        "include/cuda_runtime.h",
        "kernel_language.h",
        "launch.h",
    ],
    includes = ["include"],
    linkopts = ["-pthread"],
    visibility = [
        "//engine/assembly:__subpackages__",
        "//engine/device:__subpackages__",
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
)

cc_test(
    name = "emulator_test",
    size = "small",
    srcs = [
        "config_test.cc",
        "fixture.h",
        "grid_test.cc",
        "memory_test.cc",
        "stream_test.cc",
    ],
    tags = [
        "sanitized_only",
        "tsan",
    ],
    deps = [
        ":emulator",
        "@system//:gtest_main",
    ],
)
