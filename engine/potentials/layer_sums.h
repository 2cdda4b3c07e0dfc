// The sum of a solution's layers at many points, in pieces of bounded memory.
//
// A piece is several loads at all points, which share the walk down the tree and the rules of the
// near triangles. If even one load is too much, it is one load at some of the points. So the
// samples come by load, and then by point.

#ifndef ENGINE_POTENTIALS_LAYER_SUMS_H_
#define ENGINE_POTENTIALS_LAYER_SUMS_H_

#include <cstdint>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/potentials/layer_field.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

struct FieldSize {
  int64_t triangles = 0;
  int64_t loads = 0;
  int64_t points = 0;
  double tolerance = 1e-4;
  bool has_waves = false;  // Whether plane waves may carry the field.
};

// Whether they may on this mesh.
bool HasManyWavelengths(const MeshReport& mesh, int64_t triangles, Scalar wavenumber);

// The triangles of a FieldSize, which are taken to bear two layers each.
int64_t LayerTriangles(const Boundary& boundary, const Solution& solution);

// The peak of SumLayers, without the points themselves.
double LayerSumBytes(const FieldSize& size, int64_t piece_bytes);

// A layer with all that its field depends on. What it refers to must outlive the sum.
struct PlacedLayer {
  const SurfaceMesh& mesh;
  const LayerPotential& layer;
  Scalar wavenumber;
  int32_t region = kOutermost;
};

// The layers of all regions. A solution without regions has only the outermost.
std::vector<PlacedLayer> LayersOf(const Boundary& boundary, const Solution& solution);

struct LayerSumOptions {
  bool has_gradient = false;
  // For each region, the number of points for which bases should pay. One that is missing is
  // skipped.
  std::map<int32_t, int64_t> uses;
  int64_t piece_bytes = 0;
  // The points are directions of length 1, and the sums are those of the far field.
  bool are_directions = false;
  bool are_at_surface = false;
};

// Gets a region and an index, and gives that point if it takes the region's layers.
using PointInRegion = absl::FunctionRef<std::optional<Vec3>(int32_t, size_t)>;
// Gets a load, the index of a point, and the sums from that point on, which it may change.
using TakeSums = absl::FunctionRef<absl::Status(size_t, size_t, std::span<FieldSample>)>;

// `point_at` runs on any thread, and `take` on the caller's. An error from `take` ends it.
absl::Status SumLayers(const Boundary& boundary, const Solution& solution, size_t points,
                       const LayerSumOptions& options, PointInRegion point_at, TakeSums take,
                       Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_LAYER_SUMS_H_
