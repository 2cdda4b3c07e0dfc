#include "engine/assembly/assembly_side.h"

#include <algorithm>

#include "engine/base/threads.h"
#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {
namespace {

void KeepLargeSupportsNear(const ScaledSurface& surface, double most_radius, AssemblySide& side) {
  side.stays_near.resize(side.space->size());
  const auto is_large = [&](const SupportPiece& piece) {
    return surface.shapes[piece.triangle].radius > most_radius;
  };
  for (int64_t unknown = 0; unknown < side.space->size(); ++unknown) {
    if (std::ranges::any_of(side.space->support(unknown), is_large))
      side.stays_near[unknown] = true;
  }
}

std::vector<Box> CellsOfClusters(const ClusterTree& tree, std::span<const Vec3> cells) {
  std::vector<Box> bounds(tree.clusters.size());
  for (int64_t index = std::ssize(bounds) - 1; index >= 0; --index) {
    const Cluster& cluster = tree.clusters[index];
    if (cluster.stays_near || cluster.size() == 0) continue;
    if (cluster.is_leaf()) {
      bounds[index].Include(cells[tree.permutation[cluster.begin]]);
    } else {
      for (const int32_t child : cluster.children) bounds[index].Include(bounds[child]);
    }
  }
  return bounds;
}

}  // namespace

AssemblySide MakeSide(const SurfaceMesh& mesh, const ScaledSurface& surface, const Space& space,
                      bool has_curls, double factor, const Settings& settings,
                      const Progress& progress) {
  AssemblySide side = {
      std::make_shared<FunctionSpace>(space, mesh), std::make_shared<MatrixSide>(), {}, {}, {}};
  // The kernel at points gives the hypersingular operator only for functions that vanish on the
  // edge of their support. The others must be in no far block.
  if (has_curls) side.stays_near = FindLooseEnds(*side.space, mesh);
  side.loose_ends = std::ranges::count(side.stays_near, true);
  const std::vector<Box> supports = SupportBoxes(*side.space, mesh);
  std::vector<Vec3> cells;
  if (const std::optional<WaveSettings>& waves = settings.waves) {
    if (waves->has_large_triangles) KeepLargeSupportsNear(surface, waves->most_radius, side);
    cells.resize(supports.size());
    ParallelForRanges(std::ssize(cells), 4096, [&](int64_t begin, int64_t end) {
      for (int64_t i = begin; i < end; ++i) {
        if (!supports[i].empty()) cells[i] = Cast<double>(waves->grid.CellOf(supports[i].center()));
      }
    });
  }
  side.stored->tree =
      BuildClusterTree(supports, settings.leaf_size, progress, side.stays_near, cells);
  if (settings.waves) side.cells = CellsOfClusters(side.stored->tree, cells);
  side.stored->scale.reserve(side.space->size());
  for (const int32_t unknown : side.stored->tree.permutation) {
    side.stored->scale.push_back(factor * side.space->integral(unknown));
  }
  return side;
}

}  // namespace h2bem
