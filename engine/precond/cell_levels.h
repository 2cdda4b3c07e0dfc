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
    std::vector<int32_t> cell_of_cluster;  // It is -1 for all other clusters.
    int64_t most_triangles = 0;  // A cluster that has more is several cells, unless it is a leaf.
  };

  // Triangles of area 0 are left out. The last level has one cell.
  CellLevels(const SurfaceMesh& mesh, std::span<const double> areas, const Progress& progress);

  const std::vector<Level>& levels() const { return levels_; }
  // Returns the mesh's triangle for each cell of level 0.
  std::span<const int32_t> triangles() const {
    return std::span(tree_.permutation).first(levels_.front().cells.size());
  }

  // For each cell from `begin` to `end` of a level above 0, appends up to `count` that lie nearest
  // to it, itself included.
  void AppendNearestToEach(size_t level, int32_t begin, int32_t end, int count,
                           std::vector<int32_t>& nearest) const;

 private:
  void AppendNearest(size_t level, int32_t cell, int count, std::vector<int32_t>& nearest) const;
  // Appends the level's cells in a cluster whose boxes meet `box`.
  void AppendMeeting(const Level& level, int32_t cluster, const Box& box,
                     std::vector<int32_t>& cells) const;
  double Distance(const Level& level, int32_t cell, int32_t other) const;
  void AddLevel(int64_t most_triangles);

  ClusterTree tree_;
  std::vector<Level> levels_;
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_CELL_LEVELS_H_
