load("//tools/bazel:cc.bzl", "cc_library", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "assembly",
    # Only a program that uses it has to link a CUDA back end.
    apart = ["hardware/hardware.cc"],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/device/cpu",
        "//engine/device/cuda:find_gpus",
        "//engine/device/scheduler",
        "//engine/h2",
        "//engine/kernels",
        "//engine/linalg",
        "//engine/mesh",
        "//engine/multipoles",
        "//engine/plane_waves",
        "//engine/quadrature",
        "//engine/space",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "accuracy_test",
    size = "large",
    srcs = [
        "estimate/estimate_test.cc",
        "verify/accuracy_test.cc",
        "verify/identities_test.cc",
        "verify/invariance_test.cc",
    ],
    shard_count = 4,
    # assembly_test runs the same code on smaller meshes.
    tags = ["nosanitize"],
    deps = [
        ":assembly",
        "//engine/base",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "waves_test",
    size = "medium",
    srcs = ["verify/waves_test.cc"],
    # plane_waves_test and the server's tests run the same code on smaller meshes.
    tags = ["nosanitize"],
    deps = [
        ":assembly",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "multipoles_test",
    size = "large",
    srcs = ["verify/multipoles_test.cc"],
    # sweep_test in engine/solve runs the same code once.
    tags = ["nosanitize"],
    deps = [
        ":assembly",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:each_target",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "band_test",
    size = "medium",
    srcs = ["band/near_field_band_test.cc"],
    tags = ["nosanitize"],
    deps = [
        ":assembly",
        "//engine/mesh",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "unseen_shapes_test",
    size = "medium",
    srcs = ["verify/unseen_shapes_test.cc"],
    # It adds no code to that of assembly_test.
    tags = ["nosanitize"],
    deps = [
        ":assembly",
        "//engine/mesh",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "assembly_test",
    size = "medium",
    srcs = [
        "assemble_test.cc",
        "mass_matrix_test.cc",
        "tuning/flatness_test.cc",
        "verify/spaces_test.cc",
    ],
    shard_count = 2,
    deps = [
        ":assembly",
        "//engine/base",
        "//engine/mesh",
        "//engine/testing:each_target",
        "//engine/testing:reference_device",
        "//engine/testing:scalar_formulas",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "gpu_cases",
    testonly = True,
    srcs = ["hardware/gpu_test.cc"],
    deps = [
        ":assembly",
        "//engine/device",
        "//engine/device/cuda:find_gpus",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:random_matrix",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
    alwayslink = True,
)

cc_test(
    name = "gpu_fault_test",
    size = "large",
    srcs = ["hardware/gpu_fault_test.cc"],
    shard_count = 3,
    deps = [
        ":assembly",
        "//engine/device/cuda:find_gpus",
        "//engine/device/cuda:with_cuda_on_emulator",
        "//engine/device/cuda/emulator",
        "//engine/h2",
        "//engine/mesh",
        "//engine/testing:random_matrix",
        "//engine/testing:sweep_sample",
        "//engine/testing:test_meshes",
        "//engine/testing:test_operators",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "hardware_test",
    size = "medium",
    srcs = ["hardware/hardware_test.cc"],
    deps = [
        ":assembly",
        "//engine/device/cuda:with_cuda_on_emulator",
        "//engine/device/cuda/emulator",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "gpu_on_emulator_test",
    size = "large",
    env = {"H2BEM_EMULATOR_GPUS": "2"},
    deps = [
        ":gpu_cases",
        "//engine/device/cuda:with_cuda_on_emulator",
    ],
)

cc_test(
    name = "gpu_on_hardware_test",
    size = "large",
    tags = [
        "gpu",
        "manual",
    ],
    deps = [
        ":gpu_cases",
        "//engine/device/cuda",
    ],
)
