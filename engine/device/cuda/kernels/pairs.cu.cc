#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/list_walk.h"
#include "engine/quadrature/singular/radial_series.h"

namespace h2bem::cuda {
namespace {

template <bool kIsDipole, class Real, class Green>
__device__ __forceinline__ void IntegrateList(const PackageView& package, const PairList& list,
                                              const Green& green) {
  const ListWalk walk(package, list);
  const TrianglePair<Real> pair =
      Cast<Real>(Localize(walk.row(), walk.column(), walk.listed().order));
  typename Green::Result mean{};
  walk.ForEachFace<Real>([&](const FaceRule<Real>& face) {
    mean = mean + MeanOverFace<kIsDipole>(green, pair, face);
  });
  if (!walk.has_pair()) return;
  if (walk.is_shared()) mean = WarpSum(mean);
  if (walk.stores()) package.Store(walk.listed().target, mean);
}

template <bool kIsDipole, class Green, class Real>
__global__ void __launch_bounds__(kListThreads, ResidentBlocks<Real>(kListThreads))
    IntegrateDisjointPairs(const __grid_constant__ PackageView package,
                           const __grid_constant__ PairList list, const Green green) {
  IntegrateList<kIsDipole, Real>(package, list, green);
}

// As a parameter, the series sits in constant memory.
template <bool kIsDipole, bool kIsComplex, class Real>
__global__ void __launch_bounds__(kListThreads, ResidentBlocks<Real>(kListThreads))
    IntegrateTouchingPairs(const __grid_constant__ PackageView package,
                           const __grid_constant__ PairList list,
                           const __grid_constant__ SeriesCoefficients<Real> series) {
  IntegrateList<kIsDipole, Real>(package, list, RadialSeries<Real, Real, kIsComplex>{&series});
}

template <class Real>
struct PairsTask {
  const PackageView& package;
  const PairList& list;
  cudaStream_t stream;
  cudaError_t error = cudaSuccess;

  template <bool kIsDipole, class Green>
  void Run(const Green& green) {
    error = Launch(IntegrateDisjointPairs<kIsDipole, Green, Real>, BlocksFor(list), kListThreads,
                   stream, package, list, green);
  }

  template <bool kIsDipole, bool kIsComplex>
  void Run(const RadialSeries<Real, Real, kIsComplex>& green) {
    error = Launch(IntegrateTouchingPairs<kIsDipole, kIsComplex, Real>, BlocksFor(list),
                   kListThreads, stream, package, list, *green.series);
  }
};

}  // namespace

cudaError_t LaunchPairs(const Integrand& integrand, const PackageView& package,
                        const PairList& list, cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    PairsTask<Real> task{package, list, stream};
    if (list.adjacency == Adjacency::kDisjoint) {
      WithGreen<Real>(integrand.kernel, task);
    } else {
      WithSeries<Real>(integrand.kernel, integrand.Series<Real>(list.adjacency), task);
    }
    return task.error;
  });
}

}  // namespace h2bem::cuda
