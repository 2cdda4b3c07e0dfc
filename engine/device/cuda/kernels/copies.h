// Kernels for the results of a package that are copied and not computed.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_COPIES_H_
#define ENGINE_DEVICE_CUDA_KERNELS_COPIES_H_

#include <cuda_runtime.h>

#include <cstddef>
#include <cstdint>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/integrand.h"

namespace h2bem::cuda {

// `values` has the reals of one result for each pair.
cudaError_t LaunchPlaceValues(const Integrand& integrand, const PackageView& package,
                              const ListedPair* pairs, const std::byte* values, int32_t count,
                              cudaStream_t stream);

cudaError_t LaunchMirrors(const Integrand& integrand, const PackageView& package,
                          const Mirror* mirrors, int64_t count, cudaStream_t stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_COPIES_H_
