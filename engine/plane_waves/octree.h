// The boxes that hold some cells. Those of level 0 are the cells, and a box of each further level
// joins eight places of the level before.

#ifndef ENGINE_PLANE_WAVES_OCTREE_H_
#define ENGINE_PLANE_WAVES_OCTREE_H_

#include <cstdint>
#include <vector>

#include "engine/plane_waves/wave_grid.h"

namespace h2bem {

// Morton's order, in which the cells of every box lie side by side.
bool ComesBefore(const Cell& a, const Cell& b);

// The cells in Morton's order, each once.
std::vector<Cell> SortedCells(std::vector<Cell> cells);

// The place of a cell among sorted ones, which must hold it.
int32_t IndexOfCell(const std::vector<Cell>& sorted, const Cell& cell);

// The octant of a box as seen from its parent's centre, numbered as in directions.h.
inline int OctantInParent(const Cell& box) {
  return 7 ^ ((box.x & 1) | (box.y & 1) << 1 | (box.z & 1) << 2);
}

class Octree {
 public:
  struct Range {
    int32_t begin = 0;
    int32_t end = 0;
  };

  // The cells must be sorted. It has levels until eight boxes or fewer are left.
  explicit Octree(std::vector<Cell> cells, int least_levels = 1);

  int levels() const { return static_cast<int>(levels_.size()); }
  const std::vector<Cell>& boxes(int level) const { return levels_[level].boxes; }
  int32_t size(int level) const { return static_cast<int32_t>(boxes(level).size()); }

  // They are boxes of the level before.
  Range children(int level, int32_t box) const {
    return {levels_[level].first_child[box], levels_[level].first_child[box + 1]};
  }
  Range cells(int level, int32_t box) const;

  // It is in widths of a cell, from the grid's origin.
  Vec3 Center(int level, int32_t box) const;

 private:
  struct Level {
    std::vector<Cell> boxes;
    std::vector<int32_t> first_child;  // It has one more entry, for the end.
  };

  std::vector<Level> levels_;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_OCTREE_H_
