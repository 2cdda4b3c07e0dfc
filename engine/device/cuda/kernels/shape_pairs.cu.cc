#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/list_walk.h"
#include "engine/device/pair_results.h"
#include "engine/quadrature/singular/pair_moments.h"

namespace h2bem::cuda {
namespace {

template <TraceKind kTraces, class Green, class Real>
__global__ void __launch_bounds__(kListThreads, 1)
    IntegrateShapePairs(const __grid_constant__ PackageView package,
                        const __grid_constant__ PairList list,
                        const __grid_constant__ KernelSum<Real> sum,
                        const RadialPasses<Real>* passes, const Green green) {
  using Moments = PairMoments<typename Green::Result>;
  const ListWalk walk(package, list);
  const ShapePair<Real> pair =
      Cast<Real>(MakeShapePair(walk.row(), walk.column(), walk.listed().order));
  Moments moments = SumPasses<Real>(green, passes, list.adjacency, [&](const Green& of_pass) {
    Moments on_faces = {};
    walk.ForEachFace<Real>(
        [&](const FaceRule<Real>& face) { AddFace<kTraces>(of_pass, sum, pair, face, on_faces); });
    return on_faces;
  });
  if (!walk.has_pair()) return;
  if (walk.is_shared()) {
    H2BEM_UNROLL
    for (int i = 0; i < 9; ++i)
      moments.of_kernel.at[i / 3][i % 3] = WarpSum(moments.of_kernel.at[i / 3][i % 3]);
    moments.of_value = WarpSum(moments.of_value);
  }
  if (!walk.stores()) return;
  StoreEntries(EntriesFromMoments<kTraces>(sum, pair, moments), sum, Green::kIsComplex,
               walk.listed(), package.geometry.shapes, reinterpret_cast<Real*>(package.results));
}

template <class Real>
struct ShapePairsTask {
  const PackageView& package;
  const PairList& list;
  KernelSum<Real> sum;
  const RadialPasses<Real>* passes;
  cudaStream_t stream;
  cudaError_t error = cudaSuccess;

  template <TraceKind kTraces, class Green>
  void Run(const Green& green) {
    error = Launch(IntegrateShapePairs<kTraces, Green, Real>, BlocksFor(list), kListThreads, stream,
                   package, list, sum, passes, green);
  }
};

}  // namespace

cudaError_t LaunchShapePairs(const Integrand& integrand, const PackageView& package,
                             const PairList& list, const void* passes, cudaStream_t stream) {
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    ShapePairsTask<Real> task{package, list, integrand.Sum<Real>(),
                              static_cast<const RadialPasses<Real>*>(passes), stream};
    WithPasses<Real, Real>(integrand.kernel, integrand.traces(), list.adjacency, task);
    return task.error;
  });
}

}  // namespace h2bem::cuda
