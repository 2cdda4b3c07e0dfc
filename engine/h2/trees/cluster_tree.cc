#include "engine/h2/trees/cluster_tree.h"

#include <algorithm>
#include <memory>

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

struct Node {
  int64_t size = 0;
  Box box;
  bool stays_near = false;
  std::array<std::unique_ptr<Node>, 2> children;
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

// The items that stay near come first.
std::unique_ptr<Node> Split(std::span<Item> items, std::span<const Box> supports,
                            std::span<const Vec3> cells, int leaf_size, const Progress& progress) {
  auto node = std::make_unique<Node>();
  node->size = std::ssize(items);
  node->stays_near = !items.empty() && items.front().stays_near;
  if (progress.cancelled()) return node;
  int64_t cut = cells.empty() ? 0 : CutBetweenCells(items, cells);
  if (cut == 0 && node->size <= leaf_size) {
    for (const Item& item : items) node->box.Include(supports[item.unknown]);
    return node;
  }
  if (cut == 0) {
    cells = {};
    cut = node->stays_near && !items.back().stays_near
              ? std::ranges::count(items, true, &Item::stays_near)
              : Bisect(items);
  }
  ForBothChildren(node->size, [&](int64_t half) {
    node->children[half] = Split(half == 0 ? items.first(cut) : items.subspan(cut), supports, cells,
                                 leaf_size, progress);
  });
  for (const auto& child : node->children) node->box.Include(child->box);
  return node;
}

int32_t AppendInPreorder(const Node& node, int64_t begin, std::vector<Cluster>& clusters) {
  const auto index = static_cast<int32_t>(clusters.size());
  clusters.push_back(
      {.begin = begin, .end = begin + node.size, .box = node.box, .stays_near = node.stays_near});
  if (node.children[0]) {
    const int32_t first = AppendInPreorder(*node.children[0], begin, clusters);
    const int32_t second = AppendInPreorder(*node.children[1], clusters[first].end, clusters);
    clusters[index].children = {first, second};
  }
  return index;
}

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
  AppendInPreorder(*Split(items, supports, cells, leaf_size, progress), 0, tree.clusters);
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
