load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/problems:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "block",
    hdrs = ["block.h"],
    deps = ["@system//:absl_status"],
)

cc_library(
    name = "cell_levels",
    srcs = ["cell_levels.cc"],
    hdrs = ["cell_levels.h"],
    deps = [
        ":gaussian_cell",
        "//engine/base:geometry",
        "//engine/base:progress",
        "//engine/h2:cluster_tree",
        "//engine/mesh:surface_mesh",
    ],
)

cc_library(
    name = "gaussian_cell",
    srcs = ["gaussian_cell.cc"],
    hdrs = ["gaussian_cell.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "krylov",
    srcs = ["krylov.cc"],
    hdrs = ["krylov.h"],
    deps = [
        ":block",
        ":krylov_cycles",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "krylov_cycles",
    srcs = ["krylov_cycles.cc"],
    hdrs = ["krylov_cycles.h"],
    deps = [":block"],
)

cc_test(
    name = "krylov_test",
    size = "medium",
    srcs = ["krylov_test.cc"],
    deps = [
        ":krylov",
        ":krylov_cycles",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "mass_matrix",
    srcs = ["mass_matrix.cc"],
    hdrs = ["mass_matrix.h"],
    deps = [
        ":block",
        "//engine/base:threads",
        "//engine/mesh:function_space",
        "//engine/mesh:surface_mesh",
    ],
)

cc_test(
    name = "mass_matrix_test",
    size = "medium",
    srcs = ["mass_matrix_test.cc"],
    deps = [
        ":mass_matrix",
        "//engine/assembly:test_meshes",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "matrix_map",
    srcs = ["matrix_map.cc"],
    hdrs = ["matrix_map.h"],
    deps = [
        ":block",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/h2:h2_matrix",
        "//engine/h2:product",
        "//engine/h2:vectors",
    ],
)

cc_library(
    name = "patch_factor",
    srcs = ["patch_factor.cc"],
    hdrs = ["patch_factor.h"],
    copts = ["-fno-sanitize=all"],  # Eigen's decompositions are very slow to compile with them.
    deps = ["@system//:eigen"],
)

cc_library(
    name = "single_layer_inverse",
    srcs = ["single_layer_inverse.cc"],
    hdrs = ["single_layer_inverse.h"],
    deps = [
        ":block",
        ":cell_levels",
        ":patch_factor",
        "//engine/assembly:scaled_surface",
        "//engine/assembly:submatrices",
        "//engine/base:memory",
        "//engine/base:padding",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/h2:dense_product",
        "//engine/mesh:surface_mesh",
        "@system//:absl_status",
    ],
)
