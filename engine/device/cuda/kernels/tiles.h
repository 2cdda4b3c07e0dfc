#ifndef ENGINE_DEVICE_CUDA_KERNELS_TILES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_TILES_H_

#include <cuda_runtime.h>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// Computes every tile of a planned package by its base rule or by its expansion.
cudaError_t LaunchTiles(const Integrand& integrand, const PackageView& package,
                        cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_TILES_H_
