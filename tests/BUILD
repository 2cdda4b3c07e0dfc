# End-to-end tests: the real server, over real sockets. Programs find it in ../server.

load("//tools/bazel:cc.bzl", "cc_test")

cc_test(
    name = "library_test",
    size = "medium",
    srcs = [
        "access_test.cc",
        "block_stream_test.cc",
        "library_test.cc",
        "replicas_test.cc",
        "retry_test.cc",
    ],
    shard_count = 2,
    deps = [
        "//client",
        "//client:replicas",
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/local",
        "//client/rpc",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//tests/support",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "command_test",
    size = "medium",
    srcs = [
        "command_test.cc",
        "inputs_test.cc",
        "manage_test.cc",
        "mesh_test.cc",
        "process_test.cc",
        "regions_test.cc",
        "solve_test.cc",
        "tls_command_test.cc",
    ],
    shard_count = 2,
    deps = [
        "//client",
        "//client/base:support",
        "//client/base:types",
        "//client/io",
        "//client/testing:status",
        "//engine/mesh",
        "//engine/testing:test_seams",
        "//tests/support",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:cairo",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "sweep_test",
    size = "medium",
    srcs = [
        "adaptive_sweep_test.cc",
        "sweep_job_test.cc",
    ],
    deps = [
        "//client",
        "//client/base:types",
        "//client/io",
        "//client/testing:status",
        "//tests/support",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "accuracy_test",
    size = "medium",
    srcs = ["accuracy_test.cc"],
    deps = [
        "//client",
        "//client/base:support",
        "//client/base:types",
        "//client/testing:status",
        "//tests/support",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "cuda_test",
    size = "large",
    srcs = ["cuda_test.cc"],
    data = [
        "//server/testing:server_on_emulator",
        "//tests/benchmark:benchmark_on_emulator",
    ],
    deps = [
        "//tests/support",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "example_test",
    size = "large",
    srcs = ["example_test.cc"],
    data = [
        "//client:h2bem",
        "//examples:capacitance",
        "//examples:scripts",
    ],
    deps = [
        "//tests/support",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)
