#ifndef ENGINE_DEVICE_CUDA_KERNELS_SHAPE_PAIRS_H_
#define ENGINE_DEVICE_CUDA_KERNELS_SHAPE_PAIRS_H_

#include <cuda_runtime.h>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// Overwrites the nine entries of each of the list's pairs. `passes` are the RadialPasses for its
// adjacency, on the card and in the integrand's precision.
cudaError_t LaunchShapePairs(const Integrand& integrand, const PackageView& package,
                             const PairList& list, const void* passes, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_SHAPE_PAIRS_H_
