# End-to-end tests: the real server, over real sockets. Programs find it in ../server.

load("//tools/bazel:cc.bzl", "cc_test")

cc_test(
    name = "library_test",
    size = "medium",
    srcs = ["library_test.cc"],
    deps = [
        "//client",
        "//client/base:types",
        "//client/io:output_file",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//tests/support:fixtures",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "block_stream_test",
    size = "medium",
    srcs = ["block_stream_test.cc"],
    deps = [
        "//client",
        "//client/base:types",
        "//client/io:output_file",
        "//client/local:local_operator",
        "//client/local:operator_file",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//tests/support:fixtures",
        "//tests/support:relay",
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "command_test",
    size = "medium",
    srcs = ["command_test.cc"],
    deps = [
        "//client/base:types",
        "//client/io:npy",
        "//client/testing:status",
        "//tests/support:fixtures",
        "//tests/support:process",
        "//tests/support:report_fixture",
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
        "//tests/support:fixtures",
        "//tests/support:process",
        "//tests/support:report_fixture",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "mesh_test",
    size = "medium",
    srcs = ["mesh_test.cc"],
    deps = [
        "//tests/support:fixtures",
        "//tests/support:report_fixture",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "process_test",
    size = "medium",
    srcs = ["process_test.cc"],
    deps = [
        "//client",
        "//client/base:support",
        "//client/base:types",
        "//client/testing:status",
        "//tests/support:command_fixture",
        "//tests/support:fixtures",
        "//tests/support:process",
        "@system//:absl_status",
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
        "//tests/support:process",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "solve_test",
    size = "medium",
    srcs = ["solve_test.cc"],
    deps = [
        "//tests/support:report_fixture",
        "@system//:absl_strings",
        "@system//:cairo",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "access_test",
    size = "medium",
    srcs = ["access_test.cc"],
    deps = [
        "//client/rpc:connection",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//proto:job_service",
        "//proto:mesh_service",
        "//proto:operator_service",
        "//proto:problem_service",
        "//proto:server_service",
        "//tests/support:certificates",
        "//tests/support:shared_server",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "tls_command_test",
    size = "medium",
    srcs = ["tls_command_test.cc"],
    deps = [
        "//tests/support:certificates",
        "//tests/support:command_fixture",
        "//tests/support:shared_server",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "retry_test",
    size = "medium",
    srcs = ["retry_test.cc"],
    deps = [
        "//client",
        "//client/testing:scratch_folder",
        "//client/testing:status",
        "//tests/support:fixtures",
        "//tests/support:shared_server",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "replicas_test",
    size = "medium",
    srcs = ["replicas_test.cc"],
    deps = [
        "//client:replicas",
        "//tests/support:certificates",
        "//tests/support:fixtures",
        "//tests/support:report_fixture",
        "//tests/support:shared_server",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "manage_test",
    size = "medium",
    srcs = ["manage_test.cc"],
    deps = [
        "//client",
        "//tests/support:fixtures",
        "//tests/support:report_fixture",
        "//tests/support:shared_server",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "inputs_test",
    size = "medium",
    srcs = ["inputs_test.cc"],
    deps = [
        "//engine/mesh",
        "//engine/testing:test_seams",
        "//tests/support:report_fixture",
        "@system//:absl_strings",
        "@system//:gtest_main",
    ],
)
