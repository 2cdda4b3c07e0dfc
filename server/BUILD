load("@system//:static_grpc.bzl", "STATIC_GRPC")
load("//tools/bazel:cc.bzl", "cc_binary")
load("//tools/bazel:proto.bzl", "cc_proto")

package(default_visibility = ["//server:__subpackages__"])

cc_binary(
    name = "h2bem-server",
    srcs = ["huge_pages.cc"],
    linkopts = ["-l:libgrpc++_reflection.a"] + STATIC_GRPC,
    visibility = ["//visibility:public"],
    deps = [
        "//engine/base",
        "//engine/device/cuda",
        "//server/process:main",
    ],
)

# gRPC serves health without its descriptors, and reflection cannot describe it without them.
cc_proto(
    name = "health",
    src = "grpc/health/v1/health.proto",
    has_service = True,
    import_root = "/usr/share/grpc-proto",
    visibility = [
        "//server:__subpackages__",
        "//tests:__subpackages__",
    ],
    alwayslink = True,
)

cc_proto(
    name = "reflection",
    testonly = True,
    src = "grpc/reflection/v1alpha/reflection.proto",
    has_service = True,
    import_root = "/usr/share/grpc-proto",
)
