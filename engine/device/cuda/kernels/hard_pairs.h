#ifndef ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_
#define ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_

#include <cuda_runtime.h>

#include <array>
#include <cstdint>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"
#include "engine/quadrature/adaptive/adaptive_line.h"
#include "engine/quadrature/singular/radial_series.h"

namespace h2bem::cuda {

// The tables that all pairs of an integrand share.
struct AdaptiveTables {
  BatchRule rule;
  // The series with all their terms, indexed by is_dipole and then by series_adjacency().
  std::array<std::array<SeriesCoefficients<double>, 2>, 2> series;
};

struct HardPairList {
  const ListedPair* pairs = nullptr;
  int32_t count = 0;
  const AdaptiveTables* tables = nullptr;
  // This receives the pairs that span wavelengths or need too many intervals. The count must start
  // at 0.
  ListedPair* left_over = nullptr;
  int32_t* left_over_count = nullptr;
};

cudaError_t LaunchHardPairs(const Integrand& integrand, const PackageView& package,
                            const HardPairList& list, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_
