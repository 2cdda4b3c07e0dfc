# The handlers: each validates, calls and converts.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = [
    "//server:__pkg__",
    "//server/fuzz:__pkg__",
    "//server/testing:__pkg__",
])

cc_library(
    name = "assembly",
    srcs = ["assembly.cc"],
    hdrs = ["assembly.h"],
    deps = [
        ":planned_job",
        ":state",
        "//engine/assembly:estimate",
        "//engine/assembly:mesh_fitness",
        "//engine/base:status_macros",
        "//proto:operator",
        "//server/convert:operator_spec",
        "//server/core:log",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "call",
    srcs = ["call.cc"],
    hdrs = ["call.h"],
    deps = [
        ":state",
        "//server/core:errors",
        "//server/core:log",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "follow_job",
    hdrs = ["follow_job.h"],
    deps = [
        ":call",
        "//engine/base:status_macros",
        "//proto:job_service",
        "//server/convert:resources",
        "//server/core:cancellation_relay",
        "//server/core:job",
        "//server/core:job_queue",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_library(
    name = "products",
    srcs = ["products.cc"],
    hdrs = ["products.h"],
    deps = [
        ":acquire",
        ":call",
        ":preconditioning",
        ":state",
        "//engine/base:status_macros",
        "//proto:operator_service",
        "//server/convert:product",
        "//server/convert:wire",
        "//server/core:errors",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "services",
    srcs = [
        "job_service.cc",
        "mesh_service.cc",
        "operator_service.cc",
        "problem_service.cc",
        "server_service.cc",
    ],
    hdrs = ["services.h"],
    deps = [
        ":acquire",
        ":assembly",
        ":bulky_request",
        ":call",
        ":follow_job",
        ":mesh_creation",
        ":operator_mesh",
        ":operator_transfer",
        ":products",
        ":result_memory",
        ":solution_data",
        ":solve_jobs",
        ":state",
        "//engine/assembly:exact_rows",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/base:system_limits",
        "//engine/base:threads",
        "//engine/mesh:mesh_file",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//server/convert:common",
        "//server/convert:hardware",
        "//server/convert:mesh",
        "//server/convert:mesh_source",
        "//server/convert:mesh_upload",
        "//server/convert:operator_spec",
        "//server/convert:page",
        "//server/convert:resources",
        "//server/convert:solution",
        "//server/convert:wire",
        "//server/core:memory_reservation",
        "//server/core:version",
        "//server/state:state_directory",
    ],
)

cc_test(
    name = "rpc_test",
    size = "small",
    srcs = [
        "job_service_test.cc",
        "mesh_service_test.cc",
        "operator_service_test.cc",
        "problem_service_test.cc",
    ],
    deps = [
        "//server/testing:rebuilt_operator",
        "//server/testing:samples",
        "//server/testing:service_fixture",
        "//server/testing:status",
        "@system//:absl_time",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "solution_data",
    srcs = ["solution_data.cc"],
    hdrs = ["solution_data.h"],
    deps = [
        ":bulky_request",
        ":call",
        ":result_memory",
        ":state",
        "//engine/base:status_macros",
        "//engine/problems:field",
        "//proto:problem_service",
        "//server/convert:problem",
        "//server/convert:solution",
        "//server/convert:wire",
        "//server/core:errors",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "solve_jobs",
    srcs = ["solve_jobs.cc"],
    hdrs = ["solve_jobs.h"],
    deps = [
        ":assembly",
        ":planned_job",
        ":result_memory",
        ":state",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/problems:capacitance",
        "//engine/problems:solve",
        "//engine/problems:solve_plan",
        "//engine/problems:solve_run",
        "//engine/problems:validate",
        "//proto:problem_service",
        "//server/convert:common",
        "//server/convert:operator_spec",
        "//server/convert:problem",
        "//server/core:log",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "acquire",
    srcs = ["acquire.cc"],
    hdrs = ["acquire.h"],
    deps = [
        ":assembly",
        ":call",
        ":follow_job",
        ":state",
        "//engine/base:status_macros",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_test(
    name = "acquire_test",
    size = "small",
    srcs = ["acquire_test.cc"],
    deps = [
        ":acquire",
        ":assembly",
        ":follow_job",
        "//engine/base:status_macros",
        "//engine/device/cuda:without_cuda",
        "//server/convert:mesh_source",
        "//server/testing:gate",
        "//server/testing:samples",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "operator_transfer",
    srcs = ["operator_transfer.cc"],
    hdrs = ["operator_transfer.h"],
    deps = [
        ":acquire",
        ":assembly",
        ":call",
        ":state",
        "//engine/base:status_macros",
        "//proto:operator_service",
        "//server/convert:block_stream",
        "//server/convert:operator_upload",
        "//server/convert:resources",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_library(
    name = "planned_job",
    srcs = ["planned_job.cc"],
    hdrs = ["planned_job.h"],
    deps = [
        ":call",
        ":state",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//proto:common",
        "@system//:absl_status",
        "@system//:grpc",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "recovery",
    srcs = ["recovery.cc"],
    hdrs = ["recovery.h"],
    deps = [
        ":assembly",
        ":solve_jobs",
        ":state",
        "//engine/base:status_macros",
        "//server/core:log",
        "//server/state:state_directory",
        "@system//:absl_status",
        "@system//:protobuf",
    ],
)

cc_library(
    name = "state",
    srcs = ["state.cc"],
    hdrs = ["state.h"],
    deps = [
        "//engine/assembly:assemble",
        "//engine/base:memory",
        "//server/core:admission",
        "//server/core:call_registry",
        "//server/core:cancellation_relay",
        "//server/core:device",
        "//server/core:job_queue",
        "//server/core:limits",
        "//server/core:log",
        "//server/core:loss_log",
        "//server/core:machine",
        "//server/core:mesh_store",
        "//server/core:metrics",
        "//server/core:names",
        "//server/core:operator_store",
        "//server/core:reclaimer",
        "//server/core:store",
        "//server/state:state_directory",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "operator_mesh",
    srcs = ["operator_mesh.cc"],
    hdrs = ["operator_mesh.h"],
    deps = [
        ":state",
        "//engine/assembly:options",
        "//engine/base:status_macros",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "preconditioning",
    srcs = ["preconditioning.cc"],
    hdrs = ["preconditioning.h"],
    deps = [
        ":acquire",
        ":assembly",
        ":call",
        ":follow_job",
        ":operator_mesh",
        ":state",
        "//engine/assembly:mesh_fitness",
        "//engine/base:status_macros",
        "//engine/problems:preconditioner",
        "//engine/solve:matrix_map",
        "//server/convert:multiplier",
        "//server/convert:operator_spec",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

cc_test(
    name = "preconditioning_test",
    srcs = ["preconditioning_test.cc"],
    deps = [
        ":preconditioning",
        "//server/testing:samples",
        "//server/testing:service_fixture",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "bulky_request",
    srcs = ["bulky_request.cc"],
    hdrs = ["bulky_request.h"],
    deps = [
        ":call",
        ":state",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//server/convert:wire",
        "//server/core:memory_reservation",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
    ],
)

cc_library(
    name = "result_memory",
    srcs = ["result_memory.cc"],
    hdrs = ["result_memory.h"],
    deps = [
        ":state",
        "//engine/problems:layer_sums",
        "//server/convert:multiplier",
        "//server/convert:wire",
    ],
)

cc_library(
    name = "mesh_creation",
    srcs = ["mesh_creation.cc"],
    hdrs = ["mesh_creation.h"],
    deps = [
        ":call",
        ":state",
        "//engine/assembly:estimate",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//engine/problems:solve_run",
        "//proto:mesh_service",
        "//server/convert:mesh",
        "//server/convert:mesh_source",
        "//server/convert:operator_spec",
        "//server/core:memory_reservation",
        "//server/state:state_directory",
        "@system//:absl_status",
        "@system//:grpc",
    ],
)
