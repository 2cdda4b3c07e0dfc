#ifndef ENGINE_DEVICE_CUDA_TRIANGLE_PAIRS_H_
#define ENGINE_DEVICE_CUDA_TRIANGLE_PAIRS_H_

#include <cstddef>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/device.h"

namespace h2bem::cuda {

// Queues the package's tiles of triangles and their close pairs. The stream must have begun, and
// the results are on the card once it has been waited for.
absl::StatusOr<PackageSummary> QueueTrianglePairs(const Integrand& integrand,
                                                  const Geometry& geometry, const Package& package,
                                                  std::byte* on_card, BufferedStream& stream,
                                                  const Progress& progress);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_TRIANGLE_PAIRS_H_
