#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kThreads = 256;

// A thread sums one whole entry, so no atomic addition is needed.
template <class Real>
__global__ void __launch_bounds__(kThreads, 2)
    SumPatches(const PatchView* patches, const Real* of_pairs, Real* results) {
  const PatchView patch = patches[blockIdx.y];
  const auto entry = static_cast<int32_t>(ThreadInGrid());
  if (entry < patch.rows.size * patch.columns.size) patch.SumEntry(entry, of_pairs, results);
}

}  // namespace

cudaError_t LaunchPatchSums(Precision precision, const PatchView* patches, int64_t count,
                            int32_t most_entries, const std::byte* of_pairs, std::byte* results,
                            cudaStream_t stream) {
  return WithReal(precision, [&]<class Real>(Real) {
    return Launch(SumPatches<Real>, {BlocksFor(most_entries, kThreads), BlocksFor(count, 1)},
                  kThreads, stream, patches, reinterpret_cast<const Real*>(of_pairs),
                  reinterpret_cast<Real*>(results));
  });
}

}  // namespace h2bem::cuda
