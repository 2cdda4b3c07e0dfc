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
    cuda_deps = [
        ":card",
        ":buffered_stream",
        ":session",
    ],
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
    name = "bases",
    srcs = ["bases.cc"],
    hdrs = ["bases.h"],
    cuda_deps = [
        ":geometry",
        ":buffered_stream",
        "//engine/device/cuda/kernels:cross_approximation",
        "//engine/device/cuda/kernels:green_matrix",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/h2",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "card",
    srcs = ["card.cc"],
    hdrs = ["card.h"],
    deps = [
        "//engine/base",
        "//engine/device",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cuda_library(
    name = "entries",
    srcs = ["entries.cc"],
    hdrs = ["entries.h"],
    cuda_deps = [
        ":geometry",
        ":buffered_stream",
        ":patches",
        ":triangle_pairs",
        "//engine/device/cuda/kernels:copies",
        "//engine/device/cuda/kernels:point_tiles",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "geometry",
    srcs = ["geometry.cc"],
    hdrs = ["geometry.h"],
    cuda_deps = [
        ":buffered_stream",
        ":tables",
        "//engine/device/cuda/kernels:hard_pairs",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/device/cuda/kernels:limits",
        "//engine/device/cuda/kernels:views",
        "@system//:absl_status",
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
        ":buffered_stream_on_emulator",
        ":geometry_on_emulator",
        "//engine/device/cuda/emulator",
        "//engine/device/cuda/kernels:hard_pairs_on_emulator",
        "//engine/testing:random_pairs",
        "//engine/testing:scalar_formulas",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cuda_library(
    name = "buffered_stream",
    srcs = ["buffered_stream.cc"],
    hdrs = ["buffered_stream.h"],
    cuda_deps = [
        ":card",
        ":memory",
        ":stream_timer",
    ],
    deps = [
        "//engine/base",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "memory",
    srcs = ["memory.cc"],
    hdrs = ["memory.h"],
    cuda_deps = [":card"],
    deps = [
        "//engine/base",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "patches",
    srcs = ["patches.cc"],
    hdrs = ["patches.h"],
    cuda_deps = [
        ":geometry",
        ":buffered_stream",
        ":triangle_pairs",
        "//engine/device/cuda/kernels:patch_sums",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "triangle_pairs",
    srcs = ["triangle_pairs.cc"],
    hdrs = ["triangle_pairs.h"],
    cuda_deps = [
        ":geometry",
        ":buffered_stream",
        "//engine/device/cuda/kernels:copies",
        "//engine/device/cuda/kernels:hard_pairs",
        "//engine/device/cuda/kernels:pairs",
        "//engine/device/cuda/kernels:plan",
        "//engine/device/cuda/kernels:shape_pairs",
        "//engine/device/cuda/kernels:shape_tiles",
        "//engine/device/cuda/kernels:tiles",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/device/cpu",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "resident_matrix",
    srcs = ["resident_matrix.cc"],
    hdrs = ["resident_matrix.h"],
    cuda_deps = [
        ":buffered_stream",
        ":tables",
        "//engine/device/cuda/kernels:product",
    ],
    deps = [
        "//engine/base",
        "//engine/h2",
        "@system//:absl_status",
    ],
)

cuda_library(
    name = "session",
    srcs = ["session.cc"],
    hdrs = ["session.h"],
    cuda_deps = [
        ":bases",
        ":entries",
        ":geometry",
        ":buffered_stream",
        ":resident_matrix",
    ],
    deps = [
        "//engine/base",
        "//engine/device",
    ],
)

cuda_library(
    name = "tables",
    srcs = ["tables.cc"],
    hdrs = ["tables.h"],
    cuda_deps = [
        ":buffered_stream",
        ":memory",
    ],
    deps = ["@system//:absl_status"],
)

cuda_library(
    name = "stream_timer",
    srcs = ["stream_timer.cc"],
    hdrs = ["stream_timer.h"],
    cuda_deps = [":card"],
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
