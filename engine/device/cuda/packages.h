// The host's side of each kind of package that a card computes.

#ifndef ENGINE_DEVICE_CUDA_PACKAGES_H_
#define ENGINE_DEVICE_CUDA_PACKAGES_H_

#include <cstddef>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/precision.h"
#include "engine/base/progress.h"
#include "engine/device/basis_package.h"
#include "engine/device/cuda/buffered_stream.h"
#include "engine/device/cuda/geometry.h"
#include "engine/device/device.h"
#include "engine/h2/cross_approximation.h"

namespace h2bem::cuda {

// Queues the package's tiles of triangles and their close pairs. The stream must have begun, and
// the results are on the card once it has been waited for.
absl::StatusOr<PackageSummary> QueueTrianglePairs(const Integrand& integrand,
                                                  const Geometry& geometry, const Package& package,
                                                  std::byte* on_card, BufferedStream& stream,
                                                  const Progress& progress);

// Does for the package's patches what QueueTrianglePairs does for its tiles.
absl::StatusOr<PackageSummary> QueuePatches(const Integrand& integrand, const Geometry& geometry,
                                            const Package& package, std::byte* on_card,
                                            BufferedStream& stream, const Progress& progress);

// Executor::Interpolate on a card.
absl::StatusOr<std::vector<AnyInterpolation>> ComputeBases(const BasisPackage& package,
                                                           Precision precision,
                                                           const Geometry& geometry,
                                                           BufferedStream& stream);

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_PACKAGES_H_
