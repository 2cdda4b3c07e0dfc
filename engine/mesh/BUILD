load("//tools/bazel:cc.bzl", "cc_binary", "cc_library", "cc_test")
load("//tools/bazel:layers.bzl", "folder_library")

folder_library(
    name = "mesh",
    apart = [
        # Highway reads it again for each instruction set.
        "check/slab.cc",
        # It sets a macro before it includes zlib.
        "formats/compression.cc",
    ],
    deps = [
        "//engine/base",
        "@system//:absl_hash",
        "@system//:absl_status",
        "@system//:absl_strings",
        "@system//:compression",
        "@system//:highway",
        "@system//:pugixml",
    ],
)

cc_test(
    name = "refine_test",
    size = "medium",
    srcs = glob(["refine/*_test.cc"]),
    tags = ["sanitized_only"],
    deps = [
        ":mesh",
        "//engine/testing:test_meshes",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "check_test",
    size = "medium",
    srcs = glob([
        "*_test.cc",
        "check/*_test.cc",
    ]),
    tags = ["sanitized_only"],
    deps = [
        ":mesh",
        "//engine/testing:check_test_support",
        "//engine/testing:each_target",
        "//engine/testing:test_seams",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "curved_test",
    size = "medium",
    srcs = glob(["curved/*_test.cc"]),
    data = glob(["samples/*/*"]),
    tags = ["sanitized_only"],
    deps = [
        ":mesh",
        "//engine/testing:check_test_support",
        "//engine/testing:reader_test_support",
        "@system//:gtest_main",
    ],
)

cc_test(
    name = "formats_test",
    size = "medium",
    srcs = glob(["formats/*_test.cc"]),
    data = glob(["samples/*/*"]),
    tags = ["sanitized_only"],
    deps = [
        ":mesh",
        "//engine/testing:reader_test_support",
        "@system//:gtest_main",
    ],
)

cc_library(
    name = "mesh_fuzzer_input",
    testonly = True,
    srcs = ["formats/mesh_fuzzer.cc"],
    deps = [":mesh"],
    alwayslink = True,
)

# It links only with --config=fuzz.
cc_binary(
    name = "mesh_fuzzer",
    testonly = True,
    tags = ["manual"],
    deps = [":mesh_fuzzer_input"],
)
