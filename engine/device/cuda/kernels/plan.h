// Chooses a package's rules on the card, as tile_rules.h says, and sorts its close pairs so that a
// launch has one adjacency and one rule.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_PLAN_H_
#define ENGINE_DEVICE_CUDA_KERNELS_PLAN_H_

#include <cuda_runtime.h>

#include <array>
#include <cstdint>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

struct ListSizes {
  int32_t total;
  std::array<int32_t, kLists> of_list;
};

// Sets the tiles' levels, and lists their close pairs. `pairs` has room for every pair of the
// package, and `sizes` starts as zeros. Only its total is counted.
cudaError_t LaunchPlanTiles(const Integrand& integrand, const PackageView& package,
                            ListedPair* pairs, ListSizes* sizes, cudaStream_t stream);

// Gives each close pair its list, and counts the pairs of each list.
cudaError_t LaunchChooseLists(const Integrand& integrand, const PackageView& package,
                              ListedPair* pairs, ListSizes* sizes, cudaStream_t stream);

// Sorts the pairs by list. `next` holds where each list starts in `sorted`, and is overwritten.
cudaError_t LaunchSortPairs(const ListedPair* pairs, int32_t count, int32_t* next,
                            ListedPair* sorted, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_PLAN_H_
