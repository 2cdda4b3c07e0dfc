#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kWarps = 4;
constexpr int kThreads = kWarps * kWarpSize;

// In both kernels blockIdx.y counts the reals of a result.
template <class Real>
__global__ void __launch_bounds__(kThreads)
    PlaceValues(const __grid_constant__ PackageView package, const ListedPair* pairs,
                const Real* values, int32_t count) {
  const int64_t i = ThreadInGrid();
  if (i >= count) return;
  const Target target = Resolve(pairs[i], package.tiles, package.triangles).target;
  package.Store({target.offset + int64_t{blockIdx.y} * target.part_stride},
                values[i * gridDim.y + blockIdx.y]);
}

template <class Real>
__global__ void __launch_bounds__(kThreads) MirrorSquares(const Mirror* mirrors, Real* results) {
  const Mirror mirror = mirrors[blockIdx.x];
  Real* square = results + mirror.target.offset + int64_t{blockIdx.y} * mirror.target.part_stride;
  for (int i = WarpInBlock(); i < mirror.size; i += kWarps) {
    for (int j = i + 1 + ThreadInWarp(); j < mirror.size; j += kWarpSize) {
      square[i * mirror.row_stride + j] = square[j * mirror.row_stride + i];
    }
  }
}

unsigned Parts(const Integrand& integrand) { return integrand.kernel.is_complex() ? 2 : 1; }

}  // namespace

cudaError_t LaunchPlaceValues(const Integrand& integrand, const PackageView& package,
                              const ListedPair* pairs, const std::byte* values, int32_t count,
                              cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    return Launch(PlaceValues<Real>,
                  {BlocksFor(count, kThreads), BlocksFor(integrand.reals_per_pair(), 1)}, kThreads,
                  stream, package, pairs, reinterpret_cast<const Real*>(values), count);
  });
}

cudaError_t LaunchMirrors(const Integrand& integrand, const PackageView& package,
                          const Mirror* mirrors, int64_t count, cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    return Launch(MirrorSquares<Real>, {BlocksFor(count, 1), Parts(integrand)}, kThreads, stream,
                  mirrors, reinterpret_cast<Real*>(package.results));
  });
}

}  // namespace h2bem::cuda
