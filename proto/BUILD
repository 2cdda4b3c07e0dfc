load("//tools/bazel:proto.bzl", "cc_proto")

package(default_visibility = [
    "//client:__subpackages__",
    "//server:__subpackages__",
    "//tests:__subpackages__",
])

# Messages alone: these need no gRPC.

cc_proto(
    name = "common",
    src = "h2bem/v1/common.proto",
)

cc_proto(
    name = "error_details",
    src = "h2bem/v1/error_details.proto",
)

cc_proto(
    name = "operator",
    src = "h2bem/v1/operator.proto",
    deps = [":common"],
)

cc_proto(
    name = "product",
    src = "h2bem/v1/product.proto",
    deps = [":common"],
)

cc_proto(
    name = "blocks",
    src = "h2bem/v1/blocks.proto",
    deps = [
        ":common",
        ":operator",
    ],
)

cc_proto(
    name = "problem",
    src = "h2bem/v1/problem.proto",
    deps = [":common"],
)

cc_proto(
    name = "solution",
    src = "h2bem/v1/solution.proto",
    deps = [
        ":common",
        ":operator",
        ":product",
    ],
)

cc_proto(
    name = "sweep",
    src = "h2bem/v1/sweep.proto",
    deps = [":common"],
)

# Services: NAME.pb.h has the messages, and NAME.grpc.pb.h the stubs.

cc_proto(
    name = "mesh_service",
    src = "h2bem/v1/mesh_service.proto",
    has_service = True,
    deps = [
        ":common",
        ":operator",
    ],
)

cc_proto(
    name = "job_service",
    src = "h2bem/v1/job_service.proto",
    has_service = True,
    deps = [
        ":operator",
        ":solution",
        ":sweep",
    ],
)

cc_proto(
    name = "operator_service",
    src = "h2bem/v1/operator_service.proto",
    has_service = True,
    deps = [
        ":blocks",
        ":common",
        ":job_service",
        ":operator",
        ":product",
    ],
)

cc_proto(
    name = "problem_service",
    src = "h2bem/v1/problem_service.proto",
    has_service = True,
    deps = [
        ":common",
        ":job_service",
        ":problem",
        ":product",
        ":solution",
        ":sweep",
    ],
)

cc_proto(
    name = "server_service",
    src = "h2bem/v1/server_service.proto",
    has_service = True,
    deps = [":common"],
)
