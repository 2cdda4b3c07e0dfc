#include <type_traits>

#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/tile_walk.h"
#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/singular/pair_moments.h"

namespace h2bem::cuda {
namespace {

template <class Value>
__device__ void StoreEntries(const PackageView& package, const Target& target,
                             const LocalMatrix<Value>& entries) {
  const int64_t step = int64_t{target.part_stride} * (std::is_floating_point_v<Value> ? 1 : 2);
  H2BEM_UNROLL
  for (int i = 0; i < 9; ++i) {
    package.Store({target.offset + i * step, target.part_stride}, entries.at[i / 3][i % 3]);
  }
}

template <TraceKind kTraces, class Green, class Real>
__global__ void __launch_bounds__(kTileThreads, ResidentBlocksForShapes<Real>(kTileThreads))
    IntegrateShapeTiles(const __grid_constant__ PackageView package,
                        const __grid_constant__ KernelSum<Real> sum, const Green green) {
  using Local = ShapeTriangle<Real>;
  const Tile tile = package.tiles[blockIdx.x];
  if (tile.is_expanded) return;
  const auto rule = StageRule<Real>(package, tile);
  const Vec3& origin = package.Shape(tile.first_row).centroid;
  const auto localize = [&](int64_t index) { return Local::Of(package.Shape(index), origin); };
  WalkTile<Local>(tile, localize, [&](const Local& row, const Local& column, const Target& target) {
    const ShapePair<Real> pair = {
        {row.triangle, column.triangle, column.normal}, row.normal, row.area * column.area, 1};
    PairMoments<typename Green::Result> moments = {};
    AddFace<kTraces>(green, sum, pair, FaceRule<Real>{rule, rule}, moments);
    StoreEntries(package, target, EntriesFromMoments<kTraces>(sum, pair, moments));
  });
}

template <TraceKind kTraces, class Green, class Real>
__global__ void __launch_bounds__(kTileThreads, ResidentBlocksForShapes<Real>(kTileThreads))
    ExpandShapeTiles(const __grid_constant__ PackageView package,
                     const __grid_constant__ KernelSum<Real> sum, const Green green) {
  using Local = ExpandedTriangle<Real>;
  const Tile tile = package.tiles[blockIdx.x];
  if (!tile.is_expanded) return;
  const Vec3& origin = package.Shape(tile.first_row).centroid;
  const auto localize = [&](int64_t index) {
    return Local::Of(ShapeTriangle<Real>::Of(package.Shape(index), origin));
  };
  WalkTile<Local>(tile, localize, [&](const Local& row, const Local& column, const Target& target) {
    H2BEM_READ_AGAIN();
    StoreEntries(package, target, ExpandedEntries<kTraces>(green, sum, row, column));
  });
}

template <class Real>
struct ShapeTilesTask {
  const PackageView& package;
  KernelSum<Real> sum;
  cudaStream_t stream;
  cudaError_t error = cudaSuccess;

  template <TraceKind kTraces, class Green>
  void Run(const Green& green) {
    error = Launch(IntegrateShapeTiles<kTraces, Green, Real>, BlocksFor(package.tile_count, 1),
                   kTileThreads, stream, package, sum, green);
    if constexpr (Green::kIsComplex && kTraces != TraceKind::kBoth) {
      if (error != cudaSuccess) return;
      error = Launch(ExpandShapeTiles<kTraces, Green, Real>, BlocksFor(package.tile_count, 1),
                     kTileThreads, stream, package, sum, green);
    }
  }
};

}  // namespace

cudaError_t LaunchShapeTiles(const Integrand& integrand, const PackageView& package,
                             cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    ShapeTilesTask<Real> task{package, integrand.Sum<Real>(), stream};
    WithTraces<ShapeTilesTask<Real>> with_traces{integrand.traces(), task};
    WithGreen<Real>(integrand.kernel, with_traces);
    return task.error;
  });
}

}  // namespace h2bem::cuda
