#ifndef ENGINE_DEVICE_CUDA_ENTRIES_H_
#define ENGINE_DEVICE_CUDA_ENTRIES_H_

#include <cstddef>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/device.h"

namespace h2bem::cuda {

// Executor::Execute on a card.
absl::StatusOr<PackageSummary> ComputeEntries(const Integrand& integrand, const Geometry& geometry,
                                              const Package& package, std::byte* results,
                                              BufferedStream& stream, const Progress& progress);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_ENTRIES_H_
