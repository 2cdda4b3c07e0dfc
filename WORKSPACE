workspace(name = "h2bem")

# Bazel would download these three. Local ones keep the build offline.
local_repository(
    name = "rules_cc",
    path = "tools/bazel/rules_cc",
)

local_repository(
    name = "rules_java",
    path = "/usr/share/bazel/rules/java",
)

local_repository(
    name = "remote_coverage_tools",
    path = "tools/bazel/coverage_tools",
)

load("//tools/bazel:cuda_toolkit.bzl", "cuda_toolkit")
load("//tools/bazel:system_libraries.bzl", "system_libraries")

cuda_toolkit(name = "cuda")

# Debian's libraries, as @system//:NAME.
system_libraries(
    name = "system",
    libraries = {
        "absl_hash": [
            "absl_flat_hash_map",
            "absl_flat_hash_set",
        ],
        "absl_status": ["absl_statusor"],
        "absl_strings": [
            "absl_strings",
            "absl_str_format",
        ],
        "absl_time": [
            "absl_synchronization",
            "absl_time",
        ],
        "cairo": ["cairo"],
        "compression": [
            "liblz4",
            "liblzma",
            "zlib",
        ],
        "eigen": ["eigen3"],
        "grpc": ["grpc++"],
        "gtest_main": [
            "gtest_main",
            "gmock",
        ],
        "highway": ["libhwy"],
        "prometheus": ["prometheus-cpp-pull"],
        "protobuf": ["protobuf"],
        "pugixml": ["pugixml"],
        "spdlog": ["spdlog"],
        "tbb": ["tbb"],
        "utf8proc": ["libutf8proc"],
        "xxhash": ["libxxhash"],
    },
)
