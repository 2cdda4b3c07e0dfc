#ifndef ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_
#define ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_

#include <cuda_runtime.h>

#include <array>
#include <cstdint>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"
#include "engine/quadrature/adaptive_line.h"
#include "engine/quadrature/radial_series.h"

namespace h2bem::cuda {

// The same for all pairs of an integrand.
struct AdaptiveTables {
  BatchRule rule;
  // With all their terms, by is_dipole and by series_adjacency().
  std::array<std::array<SeriesCoefficients<double>, 2>, 2> series;
};

struct HardPairList {
  const ListedPair* pairs = nullptr;
  int32_t count = 0;
  const AdaptiveTables* tables = nullptr;
  // Gets those that span wavelengths or need too many intervals. The count must start at 0.
  ListedPair* left_over = nullptr;
  int32_t* left_over_count = nullptr;
};

cudaError_t LaunchHardPairs(const Integrand& integrand, const PackageView& package,
                            const HardPairList& list, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_HARD_PAIRS_H_
