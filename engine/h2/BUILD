load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//engine/problems:__subpackages__",
    "//engine/solve:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "basis_product",
    srcs = ["basis_product.cc"],
    hdrs = ["basis_product.h"],
    deps = [
        ":batch_product",
        ":matrix_side",
        ":work_vectors",
        "//engine/base:pack",
        "//engine/base:scratch",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "batch_product",
    srcs = ["batch_product.cc"],
    hdrs = ["batch_product.h"],
    deps = [
        ":matrix_view",
        ":work_vectors",
        "//engine/base:pack",
        "//engine/base:scratch",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "block_field",
    hdrs = ["block_field.h"],
    deps = [
        ":panel_layout",
        "//engine/base:arena",
    ],
)

cc_library(
    name = "block_tree",
    srcs = ["block_tree.cc"],
    hdrs = ["block_tree.h"],
    deps = [
        ":cluster_tree",
        "//engine/base:geometry",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "cluster_tree",
    srcs = ["cluster_tree.cc"],
    hdrs = ["cluster_tree.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/base:progress",
        "//engine/base:threads",
    ],
)

cc_library(
    name = "cross_approximation",
    srcs = ["cross_approximation.cc"],
    hdrs = ["cross_approximation.h"],
    deps = [
        "//engine/base:pack",
        "//engine/base:progress",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_test(
    name = "cross_approximation_test",
    size = "small",
    srcs = ["cross_approximation_test.cc"],
    deps = [
        ":cross_approximation",
        "//engine/base:each_target",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "dense_product",
    srcs = ["dense_product.cc"],
    hdrs = ["dense_product.h"],
    deps = [
        ":storage",
        "//engine/base:pack",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "field_builder",
    srcs = ["field_builder.cc"],
    hdrs = ["field_builder.h"],
    deps = [
        ":block_field",
        ":narrow_entries",
        "//engine/base:memory",
        "//engine/base:padding",
        "//engine/base:precision",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "field_builder_test",
    size = "small",
    srcs = ["field_builder_test.cc"],
    deps = [
        ":field_builder",
        "//engine/base:each_target",
        "//engine/base:padding",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "h2_matrix",
    srcs = ["h2_matrix.cc"],
    hdrs = ["h2_matrix.h"],
    deps = [
        ":block_field",
        ":matrix_side",
        ":matrix_view",
        ":resident_copy",
        "//engine/base:precision",
    ],
)

cc_library(
    name = "matrix_side",
    hdrs = ["matrix_side.h"],
    deps = [
        ":cluster_tree",
        ":matrix_view",
        ":panel",
        "//engine/base:arena",
        "//engine/base:precision",
    ],
)

cc_library(
    name = "matrix_view",
    srcs = ["matrix_view.cc"],
    hdrs = ["matrix_view.h"],
    deps = [
        ":storage",
        "//engine/base:precision",
    ],
)

cc_library(
    name = "narrow_entries",
    srcs = ["narrow_entries.cc"],
    hdrs = ["narrow_entries.h"],
    deps = [
        ":panel",
        "//engine/base:pack",
        "//engine/base:scratch",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "nested_bases",
    srcs = ["nested_bases.cc"],
    hdrs = ["nested_bases.h"],
    deps = [
        ":cluster_tree",
        ":cross_approximation",
        ":matrix_side",
        "//engine/base:memory",
        "//engine/base:padding",
        "//engine/base:precision",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "panel",
    hdrs = ["panel.h"],
    deps = [":storage"],
)

cc_library(
    name = "panel_columns",
    srcs = ["panel_columns.cc"],
    hdrs = ["panel_columns.h"],
    deps = [
        ":panel",
        "//engine/base:pack",
        "//engine/base:simd",
        "@system//:highway",
    ],
)

cc_library(
    name = "panel_layout",
    srcs = ["panel_layout.cc"],
    hdrs = ["panel_layout.h"],
    deps = [
        ":block_tree",
        ":matrix_side",
        ":panel",
        "//engine/base:padding",
    ],
)

cc_library(
    name = "panel_product",
    srcs = ["panel_product.cc"],
    hdrs = ["panel_product.h"],
    deps = [
        ":batch_product",
        ":block_field",
        ":dense_product",
        ":panel_columns",
        ":work_vectors",
        "//engine/base:padding",
        "//engine/base:scratch",
    ],
)

cc_library(
    name = "product",
    srcs = ["product.cc"],
    hdrs = ["product.h"],
    deps = [
        ":h2_matrix",
        ":product_steps",
        ":vectors",
        "//engine/base:padding",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "//engine/base:workspace",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "product_steps",
    srcs = ["product_steps.cc"],
    hdrs = ["product_steps.h"],
    deps = [
        ":basis_product",
        ":h2_matrix",
        ":panel_columns",
        ":panel_product",
        ":work_vectors",
        "//engine/base:progress",
        "//engine/base:threads",
    ],
)

cc_test(
    name = "product_test",
    size = "medium",
    srcs = [
        "product_race_test.cc",
        "product_test.cc",
    ],
    deps = [
        ":product",
        ":product_race",
        ":random_matrix",
        "//engine/base:each_target",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "random_matrix",
    testonly = True,
    srcs = ["random_matrix.cc"],
    hdrs = ["random_matrix.h"],
    deps = [
        ":block_tree",
        ":field_builder",
        ":h2_matrix",
        ":nested_bases",
        "//engine/base:padding",
        "//engine/base:precision",
    ],
)

cc_library(
    name = "resident_copy",
    hdrs = ["resident_copy.h"],
    deps = [
        ":vectors",
        "//engine/base:progress",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "storage",
    hdrs = ["storage.h"],
    deps = ["//engine/base:precision"],
)

cc_test(
    name = "trees_test",
    size = "small",
    srcs = ["trees_test.cc"],
    deps = [
        ":block_tree",
        ":cluster_tree",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "vectors",
    hdrs = ["vectors.h"],
)

cc_library(
    name = "work_vectors",
    hdrs = ["work_vectors.h"],
)

cc_library(
    name = "restore",
    srcs = ["restore.cc"],
    hdrs = ["restore.h"],
    deps = [
        ":block_field",
        ":field_builder",
        ":matrix_side",
        ":nested_bases",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "restore_test",
    size = "small",
    srcs = ["restore_test.cc"],
    deps = [
        ":product",
        ":random_matrix",
        ":restore",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "product_race",
    srcs = ["product_race.cc"],
    hdrs = ["product_race.h"],
    deps = [
        ":h2_matrix",
        ":product",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:stopwatch",
        "@system//:absl_status",
    ],
)
