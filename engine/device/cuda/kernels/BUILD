load("//tools/bazel:cc.bzl", "cc_library")
load("//tools/bazel:cuda.bzl", "cuda_library", "no_spills_test")

package(default_visibility = ["//engine/device/cuda:__pkg__"])

cc_library(
    name = "basis_view",
    hdrs = ["basis_view.h"],
    deps = [
        ":views",
        "//engine/device",
    ],
)

cuda_library(
    name = "copies",
    hdrs = ["copies.h"],
    kernels = ["copies.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        ":views",
        "//engine/device",
    ],
)

cuda_library(
    name = "cross_approximation",
    hdrs = ["cross_approximation.h"],
    kernels = ["cross_approximation.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        ":basis_view",
        "//engine/base",
    ],
)

cuda_library(
    name = "green_matrix",
    hdrs = ["green_matrix.h"],
    kernels = ["green_matrix.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        ":basis_view",
        "//engine/base",
        "//engine/device",
    ],
)

cuda_library(
    name = "hard_pairs",
    hdrs = ["hard_pairs.h"],
    kernels = ["hard_pairs.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        ":views",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cc_library(
    name = "limits",
    hdrs = ["limits.h"],
)

no_spills_test(
    name = "no_spills_test",
    libraries = [
        ":copies",
        ":cross_approximation",
        ":green_matrix",
        ":hard_pairs",
        ":pairs",
        ":patch_sums",
        ":plan",
        ":product",
        ":shape_pairs",
        ":shape_tiles",
        ":point_tiles",
        ":tiles",
    ],
)

cuda_library(
    name = "pairs",
    hdrs = ["pairs.h"],
    kernels = ["pairs.cu.cc"],
    cuda_deps = [":list_walk"],
    deps = [
        ":views",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cuda_library(
    name = "patch_sums",
    hdrs = ["patch_sums.h"],
    kernels = ["patch_sums.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        "//engine/base",
        "//engine/device",
    ],
)

cuda_library(
    name = "plan",
    hdrs = ["plan.h"],
    kernels = ["plan.cu.cc"],
    cuda_deps = [":warp"],
    deps = [
        ":views",
        "//engine/device",
    ],
)

cuda_library(
    name = "product",
    hdrs = ["product.h"],
    kernels = ["product.cu.cc"],
    cuda_deps = [":warp"],
    deps = ["//engine/h2"],
)

cuda_library(
    name = "shape_pairs",
    hdrs = ["shape_pairs.h"],
    kernels = ["shape_pairs.cu.cc"],
    cuda_deps = [":list_walk"],
    deps = [
        ":views",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cuda_library(
    name = "shape_tiles",
    hdrs = ["shape_tiles.h"],
    kernels = ["shape_tiles.cu.cc"],
    cuda_deps = [":tile_walk"],
    deps = [
        ":views",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cuda_library(
    name = "point_tiles",
    hdrs = ["point_tiles.h"],
    kernels = ["point_tiles.cu.cc"],
    cuda_deps = [":tile_walk"],
    deps = [
        ":views",
        "//engine/device",
    ],
)

cuda_library(
    name = "tiles",
    hdrs = ["tiles.h"],
    kernels = ["tiles.cu.cc"],
    cuda_deps = [":tile_walk"],
    deps = [
        ":views",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cc_library(
    name = "views",
    hdrs = ["views.h"],
    deps = [
        "//engine/base",
        "//engine/device",
        "//engine/quadrature",
    ],
)

cuda_library(
    name = "list_walk",
    hdrs = ["list_walk.h"],
    cuda_deps = [":warp"],
    deps = [":views"],
)

cuda_library(
    name = "tile_walk",
    hdrs = ["tile_walk.h"],
    cuda_deps = [":warp"],
    deps = [":views"],
)

cuda_library(
    name = "warp",
    hdrs = ["warp.h"],
    deps = [
        ":limits",
        "//engine/base",
    ],
)
