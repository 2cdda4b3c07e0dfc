#ifndef ENGINE_DEVICE_CUDA_KERNELS_SHAPE_TILES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_SHAPE_TILES_H_

#include <cuda_runtime.h>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// Computes the nine entries of each pair in the package's tiles.
cudaError_t LaunchShapeTiles(const Integrand& integrand, const PackageView& package,
                             cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_SHAPE_TILES_H_
