// Ever coarser partitions of a set of triangles into cells. The cells of level 0 are the triangles,
// and each cell of the next level is a *family* of consecutive cells.

#ifndef ENGINE_PRECOND_CELL_LEVELS_H_
#define ENGINE_PRECOND_CELL_LEVELS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/box.h"
#include "engine/base/progress.h"
#include "engine/h2/trees/cluster_tree.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/precond/gaussian_cell.h"

namespace h2bem {

class CellLevels {
 public:
  struct Level {
    std::vector<GaussianCell> cells;
    // The rest is empty on level 0. Cell i has the members from starts[i] to starts[i + 1].
    std::vector<int32_t> starts;
    std::vector<int32_t> clusters;
  };

  // Triangles of area 0 are left out. The last level has one cell.
  CellLevels(const SurfaceMesh& mesh, std::span<const double> areas, const Progress& progress);

  const std::vector<Level>& levels() const { return levels_; }
  // Returns the mesh's triangle for each cell of level 0.
  std::span<const int32_t> triangles() const {
    return std::span(tree_.permutation).first(levels_.front().cells.size());
  }

  // Appends up to `count` cells of a level above 0 that lie nearest to one of them, itself
  // included.
  void AppendNearest(size_t level, int32_t cell, int count, std::vector<int32_t>& nearest) const;

 private:
  void AddLevel(int64_t most_triangles);

  ClusterTree tree_;
  std::vector<Level> levels_;
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_CELL_LEVELS_H_
