#ifndef ENGINE_DEVICE_CUDA_KERNELS_PAIRS_H_
#define ENGINE_DEVICE_CUDA_KERNELS_PAIRS_H_

#include <cuda_runtime.h>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// Overwrites the results of the list's pairs, for a P0 layer.
cudaError_t LaunchPairs(const Integrand& integrand, const PackageView& package,
                        const PairList& list, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_PAIRS_H_
