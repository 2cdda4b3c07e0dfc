# What the server keeps and runs. Knows nothing of gRPC or protobuf.

load("//tools/bazel:cc.bzl", "cc_library", "cc_test")

package(default_visibility = ["//server:__subpackages__"])

cc_library(
    name = "cancellation_relay",
    srcs = ["cancellation_relay.cc"],
    hdrs = ["cancellation_relay.h"],
    deps = [
        ":ticker",
        "//engine/base:progress",
        "@system//:absl_status",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "device",
    hdrs = ["device.h"],
)

cc_library(
    name = "errors",
    srcs = ["errors.cc"],
    hdrs = ["errors.h"],
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "job",
    hdrs = ["job.h"],
    deps = [
        ":resources",
        ":stored_solution",
        "//engine/base:progress",
        "@system//:absl_status",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "job_queue",
    srcs = [
        "job_queue.cc",
        "job_runner.cc",
    ],
    hdrs = ["job_queue.h"],
    deps = [
        ":archive",
        ":errors",
        ":job",
        ":limits",
        ":log",
        ":log_scope",
        ":names",
        ":operator_store",
        ":store",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

# A program that has this must also link one back end from //engine/device/cuda.
cc_library(
    name = "machine",
    srcs = ["machine.cc"],
    hdrs = ["machine.h"],
    deps = [
        ":device",
        ":log",
        "//engine/assembly:assemble",
        "//engine/assembly:hardware",
        "//engine/base:status_macros",
        "//engine/device:gpu",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "memory_reservation",
    srcs = ["memory_reservation.cc"],
    hdrs = ["memory_reservation.h"],
    deps = [
        "//engine/base:memory",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "names",
    srcs = ["names.cc"],
    hdrs = ["names.h"],
    deps = [
        ":errors",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:xxhash",
    ],
)

cc_library(
    name = "resources",
    srcs = ["resources.cc"],
    hdrs = ["resources.h"],
    deps = [
        ":device",
        ":names",
        "//engine/assembly:assemble",
        "//engine/assembly:options",
        "//engine/base:precision",
        "//engine/h2:h2_matrix",
        "//engine/mesh:check",
        "//engine/problems:operator_source",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "store",
    hdrs = ["store.h"],
    deps = [
        ":names",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "stored_solution",
    srcs = ["stored_solution.cc"],
    hdrs = ["stored_solution.h"],
    deps = [
        ":resources",
        "//engine/problems:boundary",
        "//engine/problems:solution",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "version",
    hdrs = ["version.h"],
)

cc_test(
    name = "core_test",
    size = "small",
    srcs = [
        "cancellation_relay_test.cc",
        "job_queue_test.cc",
        "memory_reservation_test.cc",
        "store_test.cc",
    ],
    deps = [
        ":cancellation_relay",
        ":job_queue",
        ":memory_reservation",
        ":names",
        ":store",
        "//engine/base:memory",
        "//engine/base:status_macros",
        "//server/testing:gate",
        "//server/testing:status",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "admission",
    srcs = ["admission.cc"],
    hdrs = ["admission.h"],
    deps = [
        ":memory_reservation",
        ":operator_store",
        ":reclaimer",
        "//engine/assembly:estimate",
        "//engine/base:memory",
        "//engine/base:progress",
        "//engine/base:status_macros",
        "//engine/base:system_limits",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "archive",
    hdrs = ["archive.h"],
    deps = [
        ":job",
        ":resources",
        ":stored_solution",
        "//engine/base:progress",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "call_registry",
    srcs = ["call_registry.cc"],
    hdrs = ["call_registry.h"],
    deps = ["@system//:absl_time"],
)

cc_library(
    name = "limits",
    hdrs = ["limits.h"],
    deps = [
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "log_scope",
    hdrs = ["log_scope.h"],
)

cc_library(
    name = "metrics",
    srcs = ["metrics.cc"],
    hdrs = ["metrics.h"],
    deps = [
        ":job",
        "@system//:absl_status",
        "@system//:absl_time",
        "@system//:prometheus",
    ],
)

cc_library(
    name = "name_locks",
    hdrs = ["name_locks.h"],
)

cc_library(
    name = "operator_store",
    srcs = ["operator_store.cc"],
    hdrs = ["operator_store.h"],
    deps = [
        ":archive",
        ":log",
        ":name_locks",
        ":names",
        ":resources",
        "//engine/base:status_macros",
        "@system//:absl_status",
    ],
)

cc_library(
    name = "ticker",
    hdrs = ["ticker.h"],
    deps = ["@system//:absl_time"],
)

cc_library(
    name = "loss_log",
    srcs = ["loss_log.cc"],
    hdrs = ["loss_log.h"],
    deps = [
        ":names",
        "@system//:absl_status",
        "@system//:absl_strings",
    ],
)

cc_library(
    name = "mesh_store",
    srcs = ["mesh_store.cc"],
    hdrs = ["mesh_store.h"],
    deps = [
        ":archive",
        ":errors",
        ":name_locks",
        ":names",
        ":resources",
        "//engine/base:status_macros",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:absl_time",
    ],
)

cc_library(
    name = "reclaimer",
    srcs = ["reclaimer.cc"],
    hdrs = ["reclaimer.h"],
    deps = [
        ":log",
        ":loss_log",
        ":mesh_store",
        ":operator_store",
        "//engine/base:memory",
        "//engine/base:workspace",
    ],
)

cc_library(
    name = "log",
    srcs = ["log.cc"],
    hdrs = ["log.h"],
    deps = ["@system//:spdlog"],
)
