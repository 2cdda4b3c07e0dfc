#include "engine/plane_waves/octree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

namespace h2bem {

// The axis with the highest bit that differs decides.
bool ComesBefore(const Cell& a, const Cell& b) {
  int deciding = 0;
  int highest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    const int bits = std::bit_width(static_cast<uint32_t>(a[axis] ^ b[axis]));
    if (bits > highest) deciding = axis;
    highest = std::max(highest, bits);
  }
  return a[deciding] < b[deciding];
}

std::vector<Cell> SortedCells(std::vector<Cell> cells) {
  // Neighbours in a mesh mostly share their cell, so this leaves less to sort.
  cells.erase(std::ranges::unique(cells).begin(), cells.end());
  std::ranges::sort(cells, [](const Cell& a, const Cell& b) { return ComesBefore(a, b); });
  cells.erase(std::ranges::unique(cells).begin(), cells.end());
  cells.shrink_to_fit();
  return cells;
}

int32_t IndexOfCell(const std::vector<Cell>& sorted, const Cell& cell) {
  const auto found = std::ranges::lower_bound(
      sorted, cell, [](const Cell& a, const Cell& b) { return ComesBefore(a, b); });
  return static_cast<int32_t>(found - sorted.begin());
}

Octree::Octree(std::vector<Cell> cells, int least_levels) {
  levels_.push_back({std::move(cells), {}});
  while (levels_.back().boxes.size() > 8 || levels() < least_levels) {
    Level next;
    int32_t index = 0;
    for (const Cell& child : levels_.back().boxes) {
      const Cell parent = {child.x >> 1, child.y >> 1, child.z >> 1};
      if (next.boxes.empty() || next.boxes.back() != parent) {
        next.boxes.push_back(parent);
        next.first_child.push_back(index);
      }
      ++index;
    }
    next.first_child.push_back(index);
    levels_.push_back(std::move(next));
  }
}

Octree::Range Octree::cells(int level, int32_t box) const {
  Range range = {box, box + 1};
  for (; level > 0; --level)
    range = {levels_[level].first_child[range.begin], levels_[level].first_child[range.end]};
  return range;
}

Vec3 Octree::Center(int level, int32_t box) const {
  return std::ldexp(1.0, level) * (Cast<double>(boxes(level)[box]) + Vec3{0.5, 0.5, 0.5});
}

}  // namespace h2bem
