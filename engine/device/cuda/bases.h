#ifndef ENGINE_DEVICE_CUDA_BASES_H_
#define ENGINE_DEVICE_CUDA_BASES_H_

#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/precision.h"
#include "engine/device/basis_package.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/geometry.h"
#include "engine/h2/cross_approximation.h"

namespace h2bem::cuda {

// Executor::Interpolate on a card.
absl::StatusOr<std::vector<AnyInterpolation>> ComputeBases(const BasisPackage& package,
                                                           Precision precision,
                                                           const Geometry& geometry,
                                                           BufferedStream& stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_BASES_H_
