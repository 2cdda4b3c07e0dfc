#ifndef ENGINE_DEVICE_CUDA_KERNELS_POINT_TILES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_POINT_TILES_H_

#include <cuda_runtime.h>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// Evaluates the kernel on the package's tiles, whose rows and columns are ranges of `points`.
cudaError_t LaunchPointTiles(const Integrand& integrand, const PackageView& package,
                             const MeshPoint* points, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_POINT_TILES_H_
