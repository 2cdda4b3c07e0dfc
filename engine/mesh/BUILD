load("//tools/bazel:cc.bzl", "cc_binary", "cc_library", "cc_test")

package(default_visibility = [
    "//engine/assembly:__subpackages__",
    "//engine/device:__subpackages__",
    "//engine/mesh:__subpackages__",
    "//engine/problems:__subpackages__",
    "//engine/quadrature:__subpackages__",
    "//engine/solve:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

cc_library(
    name = "distance",
    srcs = ["distance.cc"],
    hdrs = ["distance.h"],
    deps = [
        ":surface_mesh",
        "//engine/base:geometry",
    ],
)

cc_test(
    name = "distance_test",
    size = "medium",
    srcs = ["distance_test.cc"],
    deps = [
        ":distance",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "function_space_test",
    size = "medium",
    srcs = ["function_space_test.cc"],
    deps = [
        ":function_space",
        ":sphere",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "surface_mesh",
    hdrs = ["surface_mesh.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "mesh_labels",
    hdrs = ["mesh_labels.h"],
)

cc_library(
    name = "mesh_report",
    hdrs = ["mesh_report.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "sphere",
    srcs = ["sphere.cc"],
    hdrs = ["sphere.h"],
    deps = [":surface_mesh"],
)

cc_library(
    name = "function_space",
    srcs = ["function_space.cc"],
    hdrs = ["function_space.h"],
    deps = [
        ":surface_mesh",
        ":topology",
        ":triangle_measures",
        "//engine/base:geometry",
        "//engine/base:threads",
    ],
)

cc_library(
    name = "disjoint_sets",
    hdrs = ["disjoint_sets.h"],
)

cc_library(
    name = "topology",
    srcs = ["topology.cc"],
    hdrs = ["topology.h"],
    deps = [
        ":disjoint_sets",
        ":surface_mesh",
        "@system//:absl_hash",
    ],
)

cc_library(
    name = "triangle_measures",
    srcs = ["triangle_measures.cc"],
    hdrs = ["triangle_measures.h"],
    deps = [":surface_mesh"],
)

cc_library(
    name = "wording",
    hdrs = ["wording.h"],
    visibility = [
        "//engine/assembly:__pkg__",
        "//engine/mesh:__subpackages__",
        "//engine/problems:__pkg__",
    ],
    deps = [
        ":mesh_report",
        "//engine/base:geometry",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "mesh_file",
    srcs = ["mesh_file.cc"] + glob(
        [
            "formats/*.cc",
            "formats/*.h",
        ],
        exclude = ["formats/*_test*"],
    ),
    hdrs = [
        "mesh_file.h",
        "read_options.h",
    ],
    deps = [
        ":box_tree",
        ":disjoint_sets",
        ":mesh_labels",
        ":mesh_report",
        ":rounding",
        ":surface_mesh",
        ":wording",
        "//engine/base:geometry",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:compression",
        "@system//:pugixml",
    ],
)

cc_library(
    name = "box_tree",
    srcs = ["box_tree.cc"],
    hdrs = ["box_tree.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/base:threads",
    ],
)

cc_library(
    name = "nesting",
    srcs = ["nesting.cc"],
    hdrs = ["nesting.h"],
    deps = [
        ":surface_mesh",
        ":topology",
        "//engine/base:geometry",
        "@system//:absl_hash",
    ],
)

cc_library(
    name = "check",
    srcs = [
        "check.cc",
        "findings.cc",
        "findings.h",
        "hanging_vertices.cc",
        "hanging_vertices.h",
        "intersections.cc",
        "intersections.h",
        "orientation.cc",
        "orientation.h",
        "seam_width.cc",
        "seam_width.h",
        "seams.cc",
        "seams.h",
        "weld.cc",
        "weld.h",
    ],
    hdrs = ["check.h"],
    deps = [
        ":box_tree",
        ":disjoint_sets",
        ":distance",
        ":function_space",
        ":mesh_labels",
        ":mesh_report",
        ":nesting",
        ":rounding",
        ":surface_mesh",
        ":topology",
        ":triangle_measures",
        ":wording",
        "//engine/base:status_macros",
        "//engine/base:threads",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_test(
    name = "sphere_test",
    size = "small",
    srcs = ["sphere_test.cc"],
    deps = [
        ":sphere",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "mesh_file_test",
    size = "small",
    srcs = ["mesh_file_test.cc"] + glob(["formats/*_test*"]),
    deps = [
        ":mesh_file",
        ":sphere",
        "@system//:absl_strings",
        "@system//:compression",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "check_test",
    size = "small",
    srcs = [
        "check_test.cc",
        "check_test_support.h",
        "intersections_test.cc",
        "seams_test.cc",
        "weld_test.cc",
    ],
    deps = [
        ":check",
        ":sphere",
        ":test_seams",
        ":triangle_measures",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_test(
    name = "samples_test",
    size = "medium",
    srcs = [
        "formats/reader_test_support.h",
        "samples_test.cc",
    ],
    data = glob(["samples/*/*"]),
    deps = [
        ":check",
        ":mesh_file",
        "@system//:gtest_main",
    ],
    tags = ["sanitized_only"],
)

cc_library(
    name = "mesh_fuzzer_input",
    testonly = True,
    srcs = ["mesh_fuzzer.cc"],
    deps = [
        ":check",
        ":mesh_file",
    ],
    alwayslink = True,
)

# It links only with --config=fuzz.
cc_binary(
    name = "mesh_fuzzer",
    testonly = True,
    tags = ["manual"],
    deps = [":mesh_fuzzer_input"],
)

cc_library(
    name = "rounding",
    srcs = ["rounding.cc"],
    hdrs = ["rounding.h"],
    deps = ["//engine/base:geometry"],
)

cc_library(
    name = "test_seams",
    testonly = True,
    hdrs = ["test_seams.h"],
    deps = [":surface_mesh"],
)
