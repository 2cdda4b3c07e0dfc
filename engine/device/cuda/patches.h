#ifndef ENGINE_DEVICE_CUDA_PATCHES_H_
#define ENGINE_DEVICE_CUDA_PATCHES_H_

#include <cstddef>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/device.h"

namespace h2bem::cuda {

// Does for the package's patches what QueueTrianglePairs does for its tiles.
absl::StatusOr<PackageSummary> QueuePatches(const Integrand& integrand, const Geometry& geometry,
                                            const Package& package, std::byte* on_card,
                                            BufferedStream& stream, const Progress& progress);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_PATCHES_H_
