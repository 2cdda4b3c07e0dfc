#include "engine/h2/trees/cluster_tree.h"

#include <algorithm>

#include "engine/base/threads.h"

namespace h2bem {
namespace {

// Smaller subtrees are not worth a task.
constexpr int64_t kParallelSize = 512;

void ForBothChildren(int64_t size, absl::FunctionRef<void(int64_t)> body) {
  if (size >= kParallelSize) {
    ParallelFor(2, body);
  } else {
    body(0);
    body(1);
  }
}

struct Item {
  Vec3 center;
  int32_t unknown;
  bool stays_near;
};

int LongestAxis(const Box& box) {
  const Vec3 extent = box.extent();
  const int axis = extent.y > extent.x ? 1 : 0;
  return extent.z > extent[axis] ? 2 : axis;
}

// Cuts the longest edge of the centres' box in the middle, and returns the size of the lower half.
// A lopsided cut is moved, so that the depth stays logarithmic.
int64_t Bisect(std::span<Item> items) {
  Box centers;
  for (const Item& item : items) centers.Include(item.center);
  const int axis = LongestAxis(centers);
  const double middle = centers.center()[axis];
  const int64_t size = std::ssize(items);
  const auto is_lower = [&](const Item& item) { return item.center[axis] < middle; };
  const int64_t lower = std::ranges::partition(items, is_lower).begin() - items.begin();
  const int64_t least = std::max<int64_t>(size / 16, 1);
  const int64_t cut = std::clamp(lower, least, size - least);
  if (cut != lower) {
    std::ranges::nth_element(items, items.begin() + cut, {},
                             [&](const Item& item) { return item.center[axis]; });
  }
  return cut;
}

// Returns the size of the first part, or 0 if all the items share one cell or stay near.
int64_t CutBetweenCells(std::span<Item> items, std::span<const Vec3> cells) {
  if (items.empty() || items.back().stays_near) return 0;
  if (items.front().stays_near) return std::ranges::count(items, true, &Item::stays_near);
  Box bounds;
  for (const Item& item : items) bounds.Include(cells[item.unknown]);
  const int axis = LongestAxis(bounds);
  const double middle = bounds.center()[axis];
  const auto is_lower = [&](const Item& item) { return cells[item.unknown][axis] < middle; };
  return std::ranges::partition(items, is_lower).begin() - items.begin();
}

// It holds while the leaves are half full.
int64_t UsualClusters(int64_t unknowns, int leaf_size) { return 4 * unknowns / leaf_size + 1; }

class Splitter {
 public:
  Splitter(std::span<Item> items, std::span<const Box> supports, int leaf_size,
           const Progress& progress)
      : items_(items),
        supports_(supports),
        leaf_size_(leaf_size),
        progress_(progress),
        parallel_size_(std::max(kParallelSize, std::ssize(items) / (int64_t{2} * ThreadCount()))) {}

  // Appends the subtree of the items from `begin` to `end`, of which those that stay near come
  // first. Its numbers are those in `clusters`.
  void Append(int64_t begin, int64_t end, std::span<const Vec3> cells,
              std::vector<Cluster>& clusters) const {
    const std::span<Item> items = items_.subspan(begin, end - begin);
    const size_t index = clusters.size();
    const bool stays_near = !items.empty() && items.front().stays_near;
    clusters.push_back({.begin = begin, .end = end, .box = {}, .stays_near = stays_near});
    if (progress_.cancelled()) return;
    int64_t cut = cells.empty() ? 0 : CutBetweenCells(items, cells);
    if (cut == 0 && end - begin <= leaf_size_) {
      for (const Item& item : items) clusters[index].box.Include(supports_[item.unknown]);
      return;
    }
    if (cut == 0) {
      cells = {};
      cut = stays_near && !items.back().stays_near
                ? std::ranges::count(items, true, &Item::stays_near)
                : Bisect(items);
    }
    int32_t second = 0;
    if (end - begin < parallel_size_) {
      Append(begin, begin + cut, cells, clusters);
      second = static_cast<int32_t>(clusters.size());
      Append(begin + cut, end, cells, clusters);
    } else {
      std::vector<Cluster> later;
      later.reserve(UsualClusters(end - begin - cut, leaf_size_));
      ParallelFor(2, [&](int64_t half) {
        half == 0 ? Append(begin, begin + cut, cells, clusters)
                  : Append(begin + cut, end, cells, later);
      });
      second = static_cast<int32_t>(clusters.size());
      for (Cluster& cluster : later) {
        if (!cluster.is_leaf())
          cluster.children = {cluster.children[0] + second, cluster.children[1] + second};
      }
      clusters.insert(clusters.end(), later.begin(), later.end());
    }
    clusters[index].children = {static_cast<int32_t>(index + 1), second};
    for (const int32_t child : clusters[index].children)
      clusters[index].box.Include(clusters[child].box);
  }

 private:
  std::span<Item> items_;
  std::span<const Box> supports_;
  int leaf_size_;
  const Progress& progress_;
  int64_t parallel_size_;  // Each level of tasks copies the clusters once more.
};

void Visit(const ClusterTree& tree, int32_t index, bool upward,
           absl::FunctionRef<void(int32_t)> visit) {
  const Cluster& cluster = tree.clusters[index];
  if (!upward) visit(index);
  if (!cluster.is_leaf()) {
    ForBothChildren(cluster.size(),
                    [&](int64_t half) { Visit(tree, cluster.children[half], upward, visit); });
  }
  if (upward) visit(index);
}

}  // namespace

ClusterTree BuildClusterTree(std::span<const Box> supports, int leaf_size, const Progress& progress,
                             const std::vector<bool>& stays_near, std::span<const Vec3> cells) {
  std::vector<Item> items;
  items.reserve(supports.size());
  std::vector<int32_t> unsupported;
  for (int32_t unknown = 0; unknown < std::ssize(supports); ++unknown) {
    if (supports[unknown].empty()) {
      unsupported.push_back(unknown);
    } else {
      items.push_back(
          {supports[unknown].center(), unknown, !stays_near.empty() && stays_near[unknown]});
    }
  }
  if (!stays_near.empty()) std::ranges::stable_partition(items, &Item::stays_near);
  ClusterTree tree;
  tree.clusters.reserve(UsualClusters(std::ssize(items), leaf_size));
  Splitter(items, supports, leaf_size, progress).Append(0, std::ssize(items), cells, tree.clusters);
  tree.clusters.shrink_to_fit();
  tree.permutation.reserve(supports.size());
  for (const Item& item : items) tree.permutation.push_back(item.unknown);
  tree.permutation.insert(tree.permutation.end(), unsupported.begin(), unsupported.end());
  return tree;
}

std::vector<std::vector<int32_t>> ClustersByHeight(const ClusterTree& tree) {
  std::vector<int32_t> heights(tree.clusters.size());
  for (int64_t index = std::ssize(heights) - 1; index >= 0; --index) {
    const Cluster& cluster = tree.clusters[index];
    if (cluster.is_leaf()) continue;
    heights[index] = 1 + std::max(heights[cluster.children[0]], heights[cluster.children[1]]);
  }
  std::vector<std::vector<int32_t>> levels(heights[0] + 1);
  for (int32_t index = 0; index < std::ssize(heights); ++index) {
    levels[heights[index]].push_back(index);
  }
  return levels;
}

void VisitUpward(const ClusterTree& tree, absl::FunctionRef<void(int32_t)> visit) {
  Visit(tree, 0, /*upward=*/true, visit);
}

void VisitDownward(const ClusterTree& tree, absl::FunctionRef<void(int32_t)> visit) {
  Visit(tree, 0, /*upward=*/false, visit);
}

}  // namespace h2bem
