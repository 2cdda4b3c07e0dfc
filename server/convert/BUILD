# Conversions between messages and the engine. They know protobuf, but nothing of gRPC.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//server:__pkg__",
    "//server/fuzz:__pkg__",
    "//server/rpc:__pkg__",
    "//server/state:__pkg__",
    "//server/testing:__pkg__",
])

cc_library(
    name = "block_stream",
    srcs = ["block_stream.cc"],
    hdrs = ["block_stream.h"],
    deps = [
        ":common",
        ":resources",
        ":resume_token",
        ":wire",
        "//engine/base:status_macros",
        "//engine/h2:h2_matrix",
        "//proto:blocks",
        "//server/core:resources",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "common",
    srcs = ["common.cc"],
    hdrs = ["common.h"],
    deps = [
        "//engine/base:geometry",
        "//engine/base:precision",
        "//proto:common",
        "//server/core:device",
        "//server/core:errors",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "hardware",
    srcs = ["hardware.cc"],
    hdrs = ["hardware.h"],
    deps = [
        "//engine/assembly:hardware",
        "//engine/base:simd",
        "//engine/base:threads",
        "//engine/device:gpu",
        "//proto:server_service",
    ],
)

cc_library(
    name = "mesh",
    srcs = ["mesh.cc"],
    hdrs = ["mesh.h"],
    deps = [
        ":common",
        "//proto:mesh_service",
        "//server/core:resources",
    ],
)

cc_library(
    name = "mesh_source",
    srcs = ["mesh_source.cc"],
    hdrs = ["mesh_source.h"],
    deps = [
        ":wire",
        "//engine/base:status_macros",
        "//engine/mesh:check",
        "//engine/mesh:mesh_file",
        "//engine/mesh:sphere",
        "//proto:mesh_service",
        "//server/core:errors",
        "//server/core:limits",
        "//server/core:memory_reservation",
        "//server/core:names",
        "//server/core:resources",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "mesh_upload",
    srcs = ["mesh_upload.cc"],
    hdrs = ["mesh_upload.h"],
    deps = [
        ":mesh_source",
        "//engine/base:status_macros",
        "//proto:mesh_service",
        "//server/core:errors",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "operator_spec",
    srcs = ["operator_spec.cc"],
    hdrs = ["operator_spec.h"],
    deps = [
        ":common",
        "//engine/assembly:options",
        "//engine/base:status_macros",
        "//proto:operator",
        "//server/core:device",
        "//server/core:errors",
        "//server/core:names",
        "//server/core:resources",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "page",
    srcs = ["page.cc"],
    hdrs = ["page.h"],
    deps = [
        ":wire",
        "//server/core:errors",
        "//server/core:names",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "problem",
    srcs = ["problem.cc"],
    hdrs = ["problem.h"],
    deps = [
        ":common",
        ":wire",
        "//engine/base:status_macros",
        "//engine/problems:problem",
        "//engine/problems:validate",
        "//proto:problem_service",
        "//server/core:errors",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "product",
    srcs = ["product.cc"],
    hdrs = ["product.h"],
    deps = [
        ":common",
        ":multiplier",
        ":wire",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/h2:vectors",
        "//proto:product",
        "//server/core:errors",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "resources",
    srcs = ["resources.cc"],
    hdrs = ["resources.h"],
    deps = [
        ":common",
        ":operator_spec",
        ":solution",
        "//proto:job_service",
        "//proto:operator",
        "//server/core:job",
        "//server/core:resources",
    ],
)

cc_library(
    name = "resume_token",
    srcs = ["resume_token.cc"],
    hdrs = ["resume_token.h"],
    deps = [
        "//server/core:errors",
        "//server/core:resources",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "solution",
    srcs = ["solution.cc"],
    hdrs = ["solution.h"],
    deps = [
        ":common",
        "//engine/problems:field",
        "//proto:problem_service",
        "//server/core:stored_solution",
    ],
)

cc_library(
    name = "wire",
    hdrs = ["wire.h"],
    deps = ["@system//:absl_strings"],
)

cc_test(
    name = "convert_test",
    size = "small",
    srcs = [
        "block_stream_test.cc",
        "mesh_source_test.cc",
        "mesh_upload_test.cc",
        "operator_spec_test.cc",
        "page_test.cc",
        "product_test.cc",
    ],
    deps = [
        ":block_stream",
        ":mesh_source",
        ":mesh_upload",
        ":operator_spec",
        ":page",
        ":product",
        "//engine/base:status_macros",
        "//engine/h2:product",
        "//proto:mesh_service",
        "//server/core:names",
        "//server/testing:operators",
        "//server/testing:rebuilt_operator",
        "//server/testing:samples",
        "//server/testing:status",
        "@system//:gtest_main",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "descriptions",
    srcs = ["descriptions.cc"],
    hdrs = ["descriptions.h"],
    deps = [
        ":common",
        ":operator_spec",
        "//engine/base:status_macros",
        "//proto:job_service",
        "//proto:operator",
        "//proto:solution",
        "//server/core:errors",
        "//server/core:job",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "operator_upload",
    srcs = ["operator_upload.cc"],
    hdrs = ["operator_upload.h"],
    deps = [
        ":common",
        ":descriptions",
        ":operator_spec",
        ":uploaded_blocks",
        ":wire",
        "//engine/base:status_macros",
        "//engine/h2:h2_matrix",
        "//engine/h2:restore",
        "//proto:blocks",
        "//server/core:memory_reservation",
        "//server/core:names",
        "//server/core:resources",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "uploaded_blocks",
    srcs = ["uploaded_blocks.cc"],
    hdrs = ["uploaded_blocks.h"],
    deps = [
        "//engine/base:status_macros",
        "//engine/h2:block_field",
        "//engine/h2:matrix_side",
        "//engine/h2:restore",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "multiplier",
    srcs = ["multiplier.cc"],
    hdrs = ["multiplier.h"],
    deps = [
        "//engine/base:progress",
        "//engine/h2:h2_matrix",
        "//engine/h2:product",
        "//engine/h2:vectors",
        "@system//:absl_status",
    ],
)
