#ifndef ENGINE_DEVICE_CUDA_KERNELS_CROSS_APPROXIMATION_H_
#define ENGINE_DEVICE_CUDA_KERNELS_CROSS_APPROXIMATION_H_

#include <cuda_runtime.h>

#include "engine/base/precision.h"
#include "engine/device/cuda/kernels/basis_view.h"

namespace h2bem::cuda {

// Applies the method of h2/cross_approximation.h to every Green matrix, which stays on the card.
cudaError_t LaunchCrossApproximations(Precision precision, const BasisView& view,
                                      cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_CROSS_APPROXIMATION_H_
