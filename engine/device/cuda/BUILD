load("//tools/bazel:cc.bzl", "cc_library", "cc_test")
load("//tools/bazel:cuda.bzl", "cuda_library")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

# A program links this, or :with_cuda_on_emulator.
alias(
    name = "cuda",
    actual = select({
        "@cuda//:enabled": ":with_cuda",
        "//conditions:default": ":without_cuda",
    }),
)

cc_library(
    name = "find_gpus",
    hdrs = ["find_gpus.h"],
    deps = [
        "//engine/device",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "with_cuda",
    srcs = ["with_cuda.cc"],
    alwayslink = True,
    cuda_deps = [":host"],
    deps = [
        ":find_gpus",
        "//engine/base",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "without_cuda",
    srcs = ["without_cuda.cc"],
    alwayslink = True,
    deps = [":find_gpus"],
)

cuda_library(
    name = "host",
    srcs = [
        "bases.cc",
        "buffered_stream.cc",
        "card.cc",
        "geometry.cc",
        "memory.cc",
        "patches.cc",
        "resident_matrix.cc",
        "session.cc",
        "stream_timer.cc",
        "tables.cc",
        "triangle_pairs.cc",
    ],
    hdrs = [
        "buffered_stream.h",
        "card.h",
        "geometry.h",
        "memory.h",
        "packages.h",
        "resident_matrix.h",
        "session.h",
        "stream_timer.h",
        "tables.h",
    ],
    cuda_deps = ["//engine/device/cuda/kernels"],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/device/cpu",
        "//engine/h2",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "cuda_test",
    size = "medium",
    srcs = [
        "hard_pairs_test.cc",
        "buffered_stream_test.cc",
    ],
    deps = [
        ":host_on_emulator",
        "//engine/device/cuda/emulator",
        "//engine/device/cuda/kernels:kernels_on_emulator",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "registration_test",
    size = "small",
    srcs = ["registration_test.cc"],
    linkopts = ["-Wl,--wrap=__cudaRegisterVar,--wrap=__cudaRegisterFunction"],
    local_defines = select({
        "@cuda//:enabled": [],
        "//conditions:default": ["H2BEM_WITHOUT_CUDA"],
    }),
    # It runs none of our code.
    tags = ["nosanitize"],
    deps = [
        ":cuda",
        "@system//:gtest_main",
    ],
)
