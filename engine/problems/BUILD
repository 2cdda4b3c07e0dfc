load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "boundary",
    srcs = ["boundary.cc"],
    hdrs = ["boundary.h"],
    deps = [
        "//engine/mesh:check",
        "//engine/mesh:distance",
        "//engine/mesh:nesting",
        "//engine/mesh:topology",
        "//engine/quadrature:triangle_piece",
        "//engine/solve:mass_matrix",
    ],
)

cc_library(
    name = "capacitance",
    srcs = ["capacitance.cc"],
    hdrs = ["capacitance.h"],
    deps = [
        ":conductors",
        ":groups",
        ":operator_source",
        ":solution",
        ":solve_run",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "capacitance_test",
    size = "medium",
    srcs = ["capacitance_test.cc"],
    deps = [
        ":capacitance",
        ":test_problems",
        "//engine/assembly:test_meshes",
        "//engine/mesh:sphere",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "conductors",
    srcs = ["conductors.cc"],
    hdrs = ["conductors.h"],
    deps = [
        ":boundary",
        ":groups",
        ":problem",
        ":validate",
        "//engine/base:status_macros",
        "//engine/mesh:box_tree",
        "//engine/mesh:disjoint_sets",
        "//engine/mesh:distance",
        "//engine/mesh:triangle_measures",
        "//engine/mesh:wording",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "dirichlet",
    srcs = ["dirichlet.cc"],
    hdrs = ["dirichlet.h"],
    deps = [
        ":coupling",
        ":field",
        ":moments",
        ":preconditioner",
        ":problem",
        ":solve_run",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "field",
    srcs = ["field.cc"],
    hdrs = ["field.h"],
    deps = [
        ":boundary",
        ":layer_sums",
        ":locator",
        ":solution",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "field_test",
    size = "medium",
    srcs = ["field_test.cc"],
    deps = [
        ":test_problems",
        "//engine/assembly:test_meshes",
        "//engine/mesh:sphere",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "formula",
    srcs = [
        "formula.cc",
        "formula_functions.cc",
    ],
    hdrs = [
        "formula.h",
        "formula_functions.h",
    ],
    deps = [
        ":groups",
        "//engine/base:geometry",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "free_constants",
    srcs = ["free_constants.cc"],
    hdrs = ["free_constants.h"],
    deps = [
        ":solve_run",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "groups",
    srcs = ["groups.cc"],
    hdrs = ["groups.h"],
    deps = [
        "//engine/mesh:check",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:utf8proc",
    ],
)

cc_library(
    name = "layer_field",
    srcs = ["layer_field.cc"],
    hdrs = ["layer_field.h"],
    deps = [
        ":boundary",
        ":point_sources",
        ":solution",
        "//engine/assembly:scaled_surface",
        "//engine/assembly:skeleton",
        "//engine/base:progress",
        "//engine/h2:product_steps",
        "//engine/mesh:box_tree",
        "//engine/quadrature:rule_choice",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "locator",
    srcs = ["locator.cc"],
    hdrs = ["locator.h"],
    deps = [
        ":boundary",
        "//engine/h2:cluster_tree",
        "//engine/mesh:distance",
    ],
)

cc_library(
    name = "moments",
    srcs = ["moments.cc"],
    hdrs = ["moments.h"],
    deps = [
        ":boundary",
        ":formula",
        ":groups",
        ":problem",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/mesh:distance",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "neumann",
    srcs = ["neumann.cc"],
    hdrs = ["neumann.h"],
    deps = [
        ":both_faces",
        ":coupling",
        ":free_constants",
        ":groups",
        ":moments",
        ":problem",
        ":solve_run",
        ":weak_scatterers",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "operator_source",
    srcs = ["operator_source.cc"],
    hdrs = ["operator_source.h"],
    deps = [
        "//engine/assembly:assemble",
        "//engine/base:status_macros",
        "//engine/solve:single_layer_inverse",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "point_sources",
    srcs = ["point_sources.cc"],
    hdrs = ["point_sources.h"],
    deps = [
        "//engine/base:pack",
        "//engine/base:simd",
        "//engine/quadrature:kernel",
        "//engine/quadrature:kernel_sum",
        "//engine/quadrature:triangle_field",
        "@system//:highway",
    ],
)

cc_library(
    name = "problem",
    hdrs = ["problem.h"],
    deps = [
        ":wave",
        "//engine/solve:block",
    ],
)

cc_library(
    name = "solution",
    hdrs = ["solution.h"],
    deps = [
        ":wave",
        "//engine/mesh:function_space",
        "//engine/quadrature:triangle_field",
        "//engine/solve:block",
        "//engine/solve:krylov",
    ],
)

cc_library(
    name = "solve",
    srcs = ["solve.cc"],
    hdrs = ["solve.h"],
    deps = [
        ":boundary",
        ":buried_faces",
        ":dirichlet",
        ":neumann",
        ":operator_source",
        ":problem",
        ":solution",
        ":solve_run",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "solve_run",
    srcs = ["solve_run.cc"],
    hdrs = ["solve_run.h"],
    deps = [
        ":boundary",
        ":operator_source",
        ":preconditioner",
        ":problem",
        ":residual_weights",
        ":solution",
        "//engine/assembly:mesh_fitness",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:stopwatch",
        "//engine/solve:matrix_map",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "solve_test",
    size = "large",
    shard_count = 2,
    # The other tests here run the same code on smaller meshes.
    tags = ["nosanitize"],
    srcs = [
        "invariance_test.cc",
        "scales_test.cc",
        "solve_test.cc",
    ],
    deps = [
        ":test_problems",
        "//engine/assembly:exact_rows",
        "//engine/assembly:test_meshes",
        "//engine/mesh:distance",
        "//engine/mesh:sphere",
        "//engine/mesh:test_seams",
        "//engine/solve:matrix_map",
        "//engine/testing:sweep_sample",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "test_problems",
    testonly = True,
    srcs = ["test_problems.cc"],
    hdrs = ["test_problems.h"],
    deps = [
        ":boundary",
        ":capacitance",
        ":field",
        ":operator_source",
        ":problem",
        ":solve",
        ":validate",
        "//engine/base:status_macros",
        "//engine/mesh:distance",
        "//engine/mesh:sphere",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "validate",
    srcs = ["validate.cc"],
    hdrs = ["validate.h"],
    deps = [
        ":boundary",
        ":buried_faces",
        ":formula",
        ":groups",
        ":locator",
        ":problem",
        "//engine/assembly:options",
        "//engine/base:status_macros",
        "//engine/mesh:wording",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "validate_test",
    size = "medium",
    srcs = [
        "formula_test.cc",
        "surface_faults_test.cc",
        "validate_test.cc",
    ],
    deps = [
        ":buried_faces",
        ":formula",
        ":test_problems",
        "//engine/assembly:test_meshes",
        "//engine/mesh:sphere",
        "//engine/mesh:test_seams",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "wave",
    srcs = ["wave.cc"],
    hdrs = ["wave.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/quadrature:triangle_field",
    ],
)

cc_library(
    name = "solve_plan",
    srcs = ["solve_plan.cc"],
    hdrs = ["solve_plan.h"],
    deps = [
        ":operator_source",
        "//engine/assembly:estimate",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "preconditioner",
    srcs = ["preconditioner.cc"],
    hdrs = ["preconditioner.h"],
    deps = [
        ":boundary",
        ":operator_source",
        "//engine/assembly:options",
        "//engine/base:status_macros",
        "//engine/mesh:check",
        "//engine/solve:block",
        "//engine/solve:mass_matrix",
        "//engine/solve:matrix_map",
        "@system//:absl_status",
    ],
)

cc_test(
    name = "preconditioner_test",
    srcs = ["preconditioner_test.cc"],
    deps = [
        ":preconditioner",
        ":test_problems",
        "//engine/assembly:test_meshes",
        "//engine/mesh:sphere",
        "//engine/solve:krylov",
        "//engine/solve:matrix_map",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "both_faces",
    srcs = ["both_faces.cc"],
    hdrs = ["both_faces.h"],
    deps = [
        ":boundary",
        ":problem",
        "//engine/mesh:disjoint_sets",
        "//engine/mesh:wording",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "buried_faces",
    srcs = ["buried_faces.cc"],
    hdrs = ["buried_faces.h"],
    deps = [
        ":boundary",
        ":locator",
        ":problem",
        "//engine/base:status_macros",
        "//engine/mesh:disjoint_sets",
        "//engine/mesh:distance",
        "//engine/mesh:wording",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "coupling",
    srcs = ["coupling.cc"],
    hdrs = ["coupling.h"],
    deps = [
        ":boundary",
        "//engine/solve:block",
    ],
)

cc_library(
    name = "residual_weights",
    srcs = ["residual_weights.cc"],
    hdrs = ["residual_weights.h"],
    deps = [
        ":boundary",
        ":problem",
        "//engine/mesh:function_space",
    ],
)

cc_library(
    name = "weak_scatterers",
    srcs = ["weak_scatterers.cc"],
    hdrs = ["weak_scatterers.h"],
    deps = [
        ":boundary",
        "//engine/solve:block",
    ],
)

cc_library(
    name = "layer_sums",
    srcs = ["layer_sums.cc"],
    hdrs = ["layer_sums.h"],
    deps = [
        ":boundary",
        ":layer_field",
        ":solution",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)
