#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/tile_walk.h"
#include "engine/quadrature/regular/expansion.h"

namespace h2bem::cuda {
namespace {

template <class Real>
struct OrientedTriangle {
  LocalTriangle<Real> triangle;
  Vector3<Real> normal;
};

template <bool kIsDipole, class Green, class Real>
__global__ void __launch_bounds__(kTileThreads, ResidentBlocks<Real>(kTileThreads))
    IntegrateTiles(const __grid_constant__ PackageView package, const Green green) {
  using Local = OrientedTriangle<Real>;
  const Tile tile = package.tiles[blockIdx.x];
  if (tile.is_expanded) return;
  const auto rule = StageRule<Real>(package, tile);
  const Vec3& origin = package.Shape(tile.first_row).centroid;
  const auto localize = [&](int64_t index) {
    const TriangleShape& shape = package.Shape(index);
    return Local{Cast<Real>(Localize(shape, origin)),
                 kIsDipole ? Cast<Real>(shape.normal) : Vector3<Real>{}};
  };
  WalkTile<Local>(tile, localize, [&](const Local& row, const Local& column, const Target& target) {
    const TrianglePair<Real> pair = {row.triangle, column.triangle, column.normal};
    package.Store(target, MeanOverFace<kIsDipole>(green, pair, FaceRule<Real>{rule, rule}));
  });
}

template <class Real>
struct OrientedMoments {
  TriangleMoments<Real> moments;
  Vector3<Real> normal;
};

template <bool kIsDipole, class Green, class Real>
__global__ void __launch_bounds__(kTileThreads, ResidentBlocks<Real>(kTileThreads))
    ExpandTiles(const __grid_constant__ PackageView package, const Green green) {
  using Local = OrientedMoments<Real>;
  const Tile tile = package.tiles[blockIdx.x];
  if (!tile.is_expanded) return;
  const Vec3& origin = package.Shape(tile.first_row).centroid;
  const auto localize = [&](int64_t index) {
    const TriangleShape& shape = package.Shape(index);
    return Local{MomentsOf(Cast<Real>(Localize(shape, origin))), Cast<Real>(shape.normal)};
  };
  WalkTile<Local>(tile, localize, [&](const Local& row, const Local& column, const Target& target) {
    H2BEM_READ_AGAIN();
    package.Store(target,
                  ExpandedMean<kIsDipole>(green, row.moments, column.moments, column.normal));
  });
}

template <class Real>
struct TilesTask {
  const PackageView& package;
  cudaStream_t stream;
  cudaError_t error = cudaSuccess;

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    error = Launch(IntegrateTiles<kIsDipole, Green, Real>, BlocksFor(package.tile_count, 1),
                   kTileThreads, stream, package, green);
    if (error != cudaSuccess) return;
    error = Launch(ExpandTiles<kIsDipole, Green, Real>, BlocksFor(package.tile_count, 1),
                   kTileThreads, stream, package, green);
  }
};

}  // namespace

cudaError_t LaunchTiles(const Integrand& integrand, const PackageView& package,
                        cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    TilesTask<Real> task{package, stream};
    WithGreen<Real>(integrand.kernel, task);
    return task.error;
  });
}

}  // namespace h2bem::cuda
