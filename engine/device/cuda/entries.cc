#include "engine/device/cuda/entries.h"

#include <cstring>

#include "engine/base/status_macros.h"
#include "engine/device/cuda/kernels/entries.h"
#include "engine/device/cuda/patches.h"
#include "engine/device/cuda/triangle_pairs.h"

namespace h2bem::cuda {

absl::StatusOr<PackageSummary> ComputeEntries(const Integrand& integrand, const Geometry& geometry,
                                              const Package& package, std::byte* results,
                                              BufferedStream& stream, const Progress& progress) {
  const int64_t bytes = package.reals * BytesPerReal(integrand.precision);
  stream.Begin();
  PackageView view = {.geometry = geometry.view, .results = stream.Scratch(bytes)};
  PackageSummary summary;
  if (package.points.empty()) {
    const auto queue = package.patches.empty() ? QueueTrianglePairs : QueuePatches;
    H2BEM_ASSIGN_OR_RETURN(summary,
                           queue(integrand, geometry, package, view.results, stream, progress));
  } else {
    view.tiles = stream.Upload(package.tiles);
    view.tile_count = std::ssize(package.tiles);
    stream.Launch("EvaluatePointTiles", LaunchPointTiles, integrand, view,
                  stream.Upload(package.points));
  }
  if (!package.mirrors.empty()) {
    stream.Launch("MirrorSquares", LaunchMirrors, integrand, view, stream.Upload(package.mirrors),
                  std::ssize(package.mirrors));
  }
  const std::byte* pinned = stream.Download(view.results, bytes);
  H2BEM_RETURN_IF_ERROR(stream.Wait());
  std::memcpy(results, pinned, bytes);
  H2BEM_RETURN_IF_ERROR(progress.status());
  return summary;
}

}  // namespace h2bem::cuda
