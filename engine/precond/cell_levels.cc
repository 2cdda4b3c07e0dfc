#include "engine/precond/cell_levels.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "engine/base/threads.h"
#include "engine/mesh/box_tree.h"

namespace h2bem {
namespace {

constexpr int kFirstFamily = 8;
constexpr int kGrowth = 4;
constexpr double kShareOfCenters = 0.25;

}  // namespace

CellLevels::CellLevels(const SurfaceMesh& mesh, std::span<const double> areas,
                       const Progress& progress) {
  std::vector<Box> boxes(areas.size());
  ParallelForRanges(std::ssize(areas), 4096, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end; ++i) {
      if (areas[i] == 0) continue;
      for (const int32_t vertex : mesh.triangles[i]) boxes[i].Include(mesh.vertices[vertex]);
    }
  });
  tree_ = BuildClusterTree(boxes, kFirstFamily, progress);
  std::vector<GaussianCell>& cells = levels_.emplace_back().cells;
  cells.resize(tree_.clusters.front().size());
  ParallelForRanges(std::ssize(cells), 4096, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end; ++i) {
      const auto& [a, b, c] = mesh.triangles[tree_.permutation[i]];
      cells[i] = CellOfTriangle(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c],
                                areas[tree_.permutation[i]]);
    }
  });
  for (int64_t most = kFirstFamily; levels_.back().cells.size() > 1; most *= kGrowth)
    AddLevel(most);
}

void CellLevels::AddLevel(int64_t most_triangles) {
  const Level& finer = levels_.back();
  const auto first_triangle = [&](int32_t member) {
    return finer.clusters.empty() ? member : tree_.clusters[finer.clusters[member]].begin;
  };
  Level level;
  level.most_triangles = most_triangles;
  level.cell_of_cluster.assign(tree_.clusters.size(), -1);
  int32_t member = 0;
  for (std::vector<int32_t> open = {0}; !open.empty();) {
    const int32_t index = open.back();
    open.pop_back();
    const Cluster& cluster = tree_.clusters[index];
    if (cluster.size() > most_triangles && !cluster.is_leaf()) {
      open.insert(open.end(), cluster.children.rbegin(), cluster.children.rend());
      continue;
    }
    level.cell_of_cluster[index] = static_cast<int32_t>(level.clusters.size());
    level.clusters.push_back(index);
    level.starts.push_back(member);
    while (member < std::ssize(finer.cells) && first_triangle(member) < cluster.end) ++member;
  }
  level.starts.push_back(member);
  level.cells.resize(level.clusters.size());
  ParallelForRanges(std::ssize(level.cells), 1024, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end; ++i) {
      for (int32_t j = level.starts[i]; j < level.starts[i + 1]; ++j)
        level.cells[i] = Merged(level.cells[i], finer.cells[j]);
    }
  });
  levels_.push_back(std::move(level));
}

// The distance is the gap between boxes, so that a large neighbour counts as near. Centres decide
// among those that touch.
double CellLevels::Distance(const Level& level, int32_t cell, int32_t other) const {
  return Norm(Gaps(tree_.clusters[level.clusters[cell]].box,
                   tree_.clusters[level.clusters[other]].box)) +
         kShareOfCenters * Norm(level.cells[other].center - level.cells[cell].center);
}

void CellLevels::AppendMeeting(const Level& level, int32_t cluster, const Box& box,
                               std::vector<int32_t>& cells) const {
  const Cluster& node = tree_.clusters[cluster];
  if (!Overlap(node.box, box)) return;
  if (node.size() <= level.most_triangles || node.is_leaf()) {
    cells.push_back(level.cell_of_cluster[cluster]);
  } else {
    for (const int32_t child : node.children) AppendMeeting(level, child, box, cells);
  }
}

// One search finds all that lies within a margin of the cells. That nearly always has the nearest.
void CellLevels::AppendNearestToEach(size_t level, int32_t begin, int32_t end, int count,
                                     std::vector<int32_t>& nearest) const {
  constexpr double kMarginOverDiameter = 0.3;
  const Level& own = levels_[level];
  Box box;
  double margin = 0;
  for (int32_t cell = begin; cell < end; ++cell) {
    box.Include(tree_.clusters[own.clusters[cell]].box);
    margin =
        std::max(margin, kMarginOverDiameter * tree_.clusters[own.clusters[cell]].box.diameter());
  }
  thread_local std::vector<int32_t> around;
  thread_local std::vector<std::pair<double, int32_t>> near;
  around.clear();
  AppendMeeting(own, 0, box.Enlarged(margin), around);
  for (int32_t cell = begin; cell < end; ++cell) {
    const Box reach = tree_.clusters[own.clusters[cell]].box.Enlarged(margin);
    near.clear();
    for (const int32_t other : around) {
      if (!Overlap(reach, tree_.clusters[own.clusters[other]].box)) continue;
      if (const double distance = Distance(own, cell, other); distance <= margin)
        near.emplace_back(distance, ~other);
    }
    if (std::ssize(near) < count) {
      AppendNearest(level, cell, count, nearest);
      continue;
    }
    std::ranges::nth_element(near, near.begin() + count - 1);
    for (int i = 0; i < count; ++i) nearest.push_back(~near[i].second);
  }
}

void CellLevels::AppendNearest(size_t level, int32_t cell, int count,
                               std::vector<int32_t>& nearest) const {
  const Level& own = levels_[level];
  const Box& box = tree_.clusters[own.clusters[cell]].box;
  const Vec3& center = own.cells[cell].center;
  using Candidate = std::pair<double, int32_t>;  // A cluster, or the complement of a cell.
  std::priority_queue<Candidate, std::vector<Candidate>, std::greater<>> queue;
  queue.emplace(0, 0);
  while (count > 0 && !queue.empty()) {
    const int32_t index = queue.top().second;
    queue.pop();
    if (index < 0) {
      nearest.push_back(~index);
      --count;
    } else if (const int32_t other = own.cell_of_cluster[index]; other >= 0) {
      queue.emplace(Distance(own, cell, other), ~other);
    } else {
      for (const int32_t child : tree_.clusters[index].children) {
        const Box& other = tree_.clusters[child].box;
        queue.emplace(
            Norm(Gaps(box, other)) + kShareOfCenters * Norm(Gaps({center, center}, other)), child);
      }
    }
  }
}

}  // namespace h2bem
