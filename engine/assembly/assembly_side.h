#ifndef ENGINE_ASSEMBLY_ASSEMBLY_SIDE_H_
#define ENGINE_ASSEMBLY_ASSEMBLY_SIDE_H_

#include <memory>
#include <span>
#include <vector>

#include "engine/assembly/patches.h"
#include "engine/assembly/tuning/settings.h"
#include "engine/base/progress.h"
#include "engine/device/package.h"
#include "engine/h2/matrix_side.h"
#include "engine/space/function_space.h"

namespace h2bem {

// The rows or the columns of a matrix, while it is assembled.
struct AssemblySide {
  std::shared_ptr<const FunctionSpace> space;
  std::shared_ptr<MatrixSide> stored;
  std::vector<bool> stays_near;  // Whether each unknown must stay out of far blocks, or empty.
  // Each cluster's pivots. For a P0 layer a pivot is an unknown, and only its point's triangle
  // counts. For any other operator it is the point itself.
  std::vector<std::vector<MeshPoint>> pivots;
  std::vector<float> epsilon_factors;  // The factor for each cluster's ε (flatness.h), or empty.
  // With plane waves, the bounds of each cluster's cells. Those that stay near have none.
  std::vector<Box> cells = {};  // NOLINT(readability-redundant-member-init): optional.
  int64_t loose_ends = 0;       // The unknowns that stay near because the surface ends at them.

  // The cluster must lie in one cell.
  Cell cell(int32_t cluster) const { return Cast<int32_t>(cells[cluster].low); }
  bool HasOneCell(int32_t cluster) const { return cells[cluster].low == cells[cluster].high; }

  Unknowns unknowns(int32_t cluster) const {
    const Cluster& node = stored->tree.clusters[cluster];
    return {*space, std::span(stored->tree.permutation).subspan(node.begin, node.size())};
  }

  // The cluster's unknowns as pivots of a P0 layer.
  std::vector<MeshPoint> Triangles(int32_t cluster) const {
    std::vector<MeshPoint> points;
    points.reserve(unknowns(cluster).numbers.size());
    for (const int32_t unknown : unknowns(cluster).numbers) {
      points.push_back({space->support(unknown).front().triangle});
    }
    return points;
  }
};

// Builds the side with its cluster tree. H is divided by the integrals of the unknowns' functions,
// so an unknown's scale is its integral times `factor`. `surface` is that of the mesh.
AssemblySide MakeSide(const SurfaceMesh& mesh, const ScaledSurface& surface, const Space& space,
                      bool has_curls, double factor, const Settings& settings,
                      const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_ASSEMBLY_SIDE_H_
