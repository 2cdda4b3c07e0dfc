load(":cc.bzl", "prelude")

package(default_visibility = ["//visibility:public"])

exports_files(["no_spills_test.sh"])

prelude(
    name = "prelude",
    hdrs = ["prelude_plain.h"],
    deps = ["@system//:absl_status"],
)

prelude(
    name = "prelude_gmock",
    hdrs = [
        "prelude_plain.h",
        "prelude_gmock.h",
    ],
    deps = [
        "@system//:absl_status",
        "@system//:gtest_main",
    ],
)

prelude(
    name = "prelude_grpc",
    hdrs = [
        "prelude_plain.h",
        "prelude_grpc.h",
    ],
    deps = [
        "@system//:absl_status",
        "@system//:grpc",
    ],
)

prelude(
    name = "prelude_grpc_gmock",
    hdrs = [
        "prelude_plain.h",
        "prelude_grpc.h",
        "prelude_gmock.h",
    ],
    deps = [
        "@system//:absl_status",
        "@system//:grpc",
        "@system//:gtest_main",
    ],
)
