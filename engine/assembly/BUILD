load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/problems:__subpackages__",
    "//engine/solve:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_test(
    name = "accuracy_test",
    size = "large",
    shard_count = 2,
    # assemble_test runs the same code on smaller meshes.
    tags = ["nosanitize"],
    srcs = ["accuracy_test.cc"],
    deps = [
        ":assemble",
        ":exact_rows",
        ":test_meshes",
        ":test_operators",
        "//engine/h2:product",
        "//engine/mesh:sphere",
        "//engine/mesh:triangle_measures",
        "//engine/testing:sweep_sample",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "assemble",
    srcs = ["assemble.cc"],
    hdrs = ["assemble.h"],
    deps = [
        ":assembly",
        ":device_set",
        ":options",
        ":summary",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:stopwatch",
        "//engine/h2:h2_matrix",
        "//engine/mesh:surface_mesh",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "assemble_test",
    size = "medium",
    srcs = ["assemble_test.cc"],
    deps = [
        ":assemble",
        ":exact_rows",
        ":test_meshes",
        ":test_operators",
        "//engine/base:each_target",
        "//engine/base:threads",
        "//engine/device:reference_device",
        "//engine/mesh:sphere",
        "//engine/mesh:triangle_measures",
        "//engine/quadrature:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "basis_workload",
    srcs = ["basis_workload.cc"],
    hdrs = ["basis_workload.h"],
    deps = [
        ":conserve_charge",
        ":leaf_quadrature",
        ":scaled_surface",
        ":settings",
        ":side",
        ":workload",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/device:basis_package",
        "//engine/h2:nested_bases",
    ],
)

cc_library(
    name = "conserve_charge",
    srcs = ["conserve_charge.cc"],
    hdrs = ["conserve_charge.h"],
    deps = ["//engine/h2:cross_approximation"],
)

cc_library(
    name = "device_check",
    srcs = ["device_check.cc"],
    hdrs = ["device_check.h"],
    deps = [
        ":assemble",
        "//engine/base:status_macros",
        "//engine/device",
        "//engine/h2:product",
        "//engine/mesh:sphere",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "device_set",
    srcs = ["device_set.cc"],
    hdrs = ["device_set.h"],
    deps = ["//engine/device/cpu:cpu_device"],
)

cc_library(
    name = "device_team",
    srcs = ["device_team.cc"],
    hdrs = ["device_team.h"],
    deps = [
        ":device_set",
        ":options",
        ":scheduler",
        ":summary",
        "//engine/device",
        "//engine/h2:h2_matrix",
        "//engine/h2:product_race",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "entries_workload",
    srcs = ["entries_workload.cc"],
    hdrs = ["entries_workload.h"],
    deps = [
        ":patches",
        ":side",
        ":workload",
        "//engine/base:padding",
        "//engine/base:progress",
        "//engine/base:scratch",
        "//engine/base:status_macros",
        "//engine/device:integrand",
        "//engine/device:package",
        "//engine/h2:field_builder",
    ],
)

cc_library(
    name = "exact_rows",
    srcs = ["exact_rows.cc"],
    hdrs = ["exact_rows.h"],
    deps = [
        ":options",
        ":patches",
        ":probes",
        ":scaled_operator",
        ":scaled_surface",
        ":settings",
        "//engine/base:geometry",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/device/cpu:cpu_device",
        "//engine/h2:cluster_tree",
        "//engine/h2:h2_matrix",
        "//engine/h2:product",
        "//engine/mesh:function_space",
        "//engine/mesh:surface_mesh",
        "//engine/mesh:triangle_measures",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "flatness",
    srcs = ["flatness.cc"],
    hdrs = ["flatness.h"],
    deps = [
        ":scaled_surface",
        ":side",
        "//engine/base:geometry",
        "//engine/h2:block_tree",
    ],
)

cc_test(
    name = "flatness_test",
    size = "small",
    srcs = ["flatness_test.cc"],
    deps = [
        ":flatness",
        ":test_meshes",
        "//engine/mesh:sphere",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "gpu_cases",
    testonly = True,
    srcs = ["gpu_test.cc"],
    deps = [
        ":device_check",
        ":exact_rows",
        ":test_meshes",
        ":test_operators",
        "//engine/device:gpu",
        "//engine/device/cuda:find_gpus",
        "//engine/h2:product",
        "//engine/h2:random_matrix",
        "//engine/mesh:sphere",
        "//engine/testing:sweep_sample",
        "@system//:gtest_main",
    ],
    alwayslink = True,
)

cc_test(
    name = "gpu_on_double_test",
    size = "large",
    env = {"H2BEM_DOUBLE_GPUS": "2"},
    deps = [
        ":gpu_cases",
        "//engine/device/cuda:with_cuda_on_double",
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

cc_test(
    name = "gpu_fault_test",
    size = "large",
    srcs = ["gpu_fault_test.cc"],
    shard_count = 3,
    deps = [
        ":test_meshes",
        ":test_operators",
        "//engine/device/cuda:find_gpus",
        "//engine/device/cuda:with_cuda_on_double",
        "//engine/device/cuda/double",
        "//engine/h2:product",
        "//engine/h2:random_matrix",
        "//engine/mesh:sphere",
        "//engine/testing:sweep_sample",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "hardware",
    srcs = ["hardware.cc"],
    hdrs = ["hardware.h"],
    deps = [
        ":assemble",
        ":device_check",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/device:gpu",
        "//engine/device/cuda:find_gpus",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "hardware_test",
    size = "medium",
    srcs = ["hardware_test.cc"],
    deps = [
        ":hardware",
        "//engine/device/cuda:with_cuda_on_double",
        "//engine/device/cuda/double",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "identities_test",
    size = "medium",
    srcs = ["identities_test.cc"],
    # spaces_test runs the same code on smaller meshes.
    tags = ["nosanitize"],
    deps = [
        ":test_meshes",
        ":test_operators",
        "//engine/mesh:sphere",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "invariance_test",
    size = "medium",
    srcs = ["invariance_test.cc"],
    # It adds no code to that of assemble_test and the mesh's tests.
    tags = ["nosanitize"],
    deps = [
        ":test_meshes",
        ":test_operators",
        "//engine/mesh:check",
        "//engine/mesh:mesh_file",
        "//engine/mesh:sphere",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "leaf_quadrature",
    srcs = ["leaf_quadrature.cc"],
    hdrs = ["leaf_quadrature.h"],
    deps = [
        ":patches",
        ":scaled_surface",
        "//engine/device:green_box",
        "//engine/h2:cross_approximation",
    ],
)

cc_library(
    name = "mesh_fitness",
    srcs = ["mesh_fitness.cc"],
    hdrs = ["mesh_fitness.h"],
    deps = [
        ":options",
        "//engine/mesh:mesh_report",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "narrow_gap",
    srcs = ["narrow_gap.cc"],
    hdrs = ["narrow_gap.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/base:threads",
        "//engine/quadrature:triangle_shape",
    ],
)

cc_library(
    name = "options",
    srcs = ["options.cc"],
    hdrs = ["options.h"],
    deps = [
        "//engine/base:status_macros",
        "//engine/mesh:function_space",
        "//engine/mesh:triangle_measures",
        "//engine/quadrature:triangle_rules",
        "//engine/quadrature:weights",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "pace",
    hdrs = ["pace.h"],
)

cc_test(
    name = "pace_test",
    size = "small",
    srcs = ["pace_test.cc"],
    deps = [
        ":pace",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "patches",
    srcs = ["patches.cc"],
    hdrs = ["patches.h"],
    deps = [
        "//engine/device:package",
        "//engine/mesh:function_space",
        "@system//:absl_hash",
    ],
)

cc_library(
    name = "probes",
    srcs = ["probes.cc"],
    hdrs = ["probes.h"],
    deps = [
        ":options",
        "//engine/base:geometry",
        "//engine/mesh:function_space",
        "//engine/mesh:surface_mesh",
    ],
)

cc_library(
    name = "scaled_operator",
    srcs = ["scaled_operator.cc"],
    hdrs = ["scaled_operator.h"],
    deps = [
        ":options",
        ":scaled_surface",
        ":settings",
        "//engine/device:integrand",
    ],
)

cc_library(
    name = "scaled_surface",
    srcs = ["scaled_surface.cc"],
    hdrs = ["scaled_surface.h"],
    deps = [
        "//engine/base:arena",
        "//engine/base:geometry",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/mesh:surface_mesh",
        "//engine/mesh:triangle_measures",
        "//engine/quadrature:triangle_shape",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "scheduler",
    srcs = ["scheduler.cc"],
    hdrs = ["scheduler.h"],
    deps = [
        ":pace",
        ":workload",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:stopwatch",
        "//engine/device",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "scheduler_test",
    size = "small",
    srcs = ["scheduler_test.cc"],
    tags = [
        "sanitized_only",
        "tsan",
    ],
    deps = [
        ":scheduler",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "settings",
    srcs = ["settings.cc"],
    hdrs = ["settings.h"],
    deps = [
        ":options",
        ":scaled_surface",
        ":shares",
        "//engine/base:precision",
        "//engine/device:integrand",
        "//engine/h2:block_tree",
        "//engine/h2:storage",
        "//engine/quadrature:triangle_rules",
    ],
)

cc_library(
    name = "shares",
    srcs = ["shares.cc"],
    hdrs = ["shares.h"],
    deps = [
        ":narrow_gap",
        ":options",
        ":scaled_surface",
        "//engine/mesh:surface_mesh",
        "//engine/mesh:triangle_measures",
    ],
)

cc_library(
    name = "side",
    srcs = ["side.cc"],
    hdrs = ["side.h"],
    deps = [
        ":patches",
        "//engine/base:progress",
        "//engine/device:package",
        "//engine/h2:cluster_tree",
        "//engine/h2:matrix_side",
        "//engine/mesh:function_space",
    ],
)

cc_library(
    name = "skeleton",
    srcs = ["skeleton.cc"],
    hdrs = ["skeleton.h"],
    deps = [
        ":basis_workload",
        ":device_set",
        ":device_team",
        ":scaled_operator",
        ":scaled_surface",
        ":scheduler",
        ":settings",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/h2:block_tree",
        "//engine/h2:matrix_side",
        "//engine/mesh:function_space",
        "//engine/quadrature:fields",
        "//engine/quadrature:kernel_sum",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "spaces_test",
    size = "medium",
    srcs = ["spaces_test.cc"],
    deps = [
        ":test_meshes",
        ":test_operators",
        "//engine/mesh:check",
        "//engine/mesh:sphere",
        "//engine/mesh:triangle_measures",
        "//engine/quadrature:scalar_formulas",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "submatrices",
    srcs = ["submatrices.cc"],
    hdrs = ["submatrices.h"],
    deps = [
        ":scaled_operator",
        ":scaled_surface",
        ":settings",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/device:package",
        "//engine/device/cpu:cpu_device",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "summary",
    hdrs = ["summary.h"],
    deps = [":options"],
)

cc_library(
    name = "test_meshes",
    testonly = True,
    srcs = ["test_meshes.cc"],
    hdrs = ["test_meshes.h"],
    deps = [
        "//engine/mesh:sphere",
        "//engine/mesh:surface_mesh",
    ],
)

cc_library(
    name = "test_operators",
    testonly = True,
    srcs = ["test_operators.cc"],
    hdrs = ["test_operators.h"],
    deps = [
        ":assemble",
        ":exact_rows",
        "//engine/h2:product",
        "//engine/h2:vectors",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "workload",
    hdrs = ["workload.h"],
    deps = [
        "//engine/base:progress",
        "//engine/device",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "assembly",
    srcs = ["assembly.cc"],
    hdrs = ["assembly.h"],
    deps = [
        ":basis_workload",
        ":device_team",
        ":entries_workload",
        ":flatness",
        ":scaled_operator",
        ":scaled_surface",
        ":scheduler",
        ":settings",
        ":side",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "estimate",
    srcs = ["estimate.cc"],
    hdrs = ["estimate.h"],
    deps = [
        ":assembly",
        ":device_set",
        ":options",
        ":rank_sample",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/mesh:sphere",
        "//engine/mesh:surface_mesh",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "rank_sample",
    srcs = ["rank_sample.cc"],
    hdrs = ["rank_sample.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/h2:matrix_side",
    ],
)

cc_test(
    name = "estimate_test",
    size = "medium",
    tags = ["nosanitize"],
    srcs = ["estimate_test.cc"],
    deps = [
        ":assemble",
        ":estimate",
        ":test_operators",
        "//engine/base:memory",
        "//engine/mesh:sphere",
        "//engine/testing:sweep_sample",
        "@system//:gtest_main",
    ],
)
