#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/tile_walk.h"

namespace h2bem::cuda {
namespace {

template <class Green, class Real>
__global__ void __launch_bounds__(kTileThreads, ResidentBlocks<Real>(kTileThreads))
    EvaluatePointTiles(const __grid_constant__ PackageView package, const MeshPoint* points,
                       const __grid_constant__ KernelSum<Real> sum, const Green green) {
  using Local = SurfacePoint<Real>;
  const Tile tile = package.tiles[blockIdx.x];
  const TriangleShape* shapes = package.geometry.shapes;
  const Vec3& origin = shapes[points[tile.first_row].triangle].centroid;
  const auto localize = [&](int64_t index) {
    return Cast<Real>(Locate(points[index], shapes, origin));
  };
  WalkTile<Local>(tile, localize, [&](const Local& row, const Local& column, const Target& target) {
    package.Store(target, KernelAtPoints(green, sum, row, column));
  });
}

template <class Real>
struct PointsTask {
  const PackageView& package;
  const MeshPoint* points;
  KernelSum<Real> sum;
  cudaStream_t stream;
  cudaError_t error = cudaSuccess;

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    error = Launch(EvaluatePointTiles<Green, Real>, BlocksFor(package.tile_count, 1), kTileThreads,
                   stream, package, points, sum, green);
  }
};

}  // namespace

cudaError_t LaunchPointTiles(const Integrand& integrand, const PackageView& package,
                             const MeshPoint* points, cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    PointsTask<Real> task{package, points, integrand.Sum<Real>(), stream};
    WithGreen<Real>(integrand.kernel, task);
    return task.error;
  });
}

}  // namespace h2bem::cuda
