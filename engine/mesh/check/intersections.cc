#include "engine/mesh/check/intersections.h"

#include <algorithm>
#include <atomic>
#include <utility>

#include "engine/base/threads.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/check/slab.h"

namespace h2bem {
namespace {

using Flags = std::vector<std::atomic<bool>>;

std::vector<int32_t> ListOf(const Flags& flags) {
  return IndicesWhere(flags.size(), [&](int32_t i) { return flags[i].load(); });
}

BoxTree TreeOf(const SurfaceMesh& mesh, std::span<const int32_t> triangles) {
  std::vector<BoxTree::Item> items;
  items.reserve(triangles.size());
  for (const int32_t triangle : triangles) {
    Box box;
    for (const Vec3& corner : CornersOf(mesh, triangle)) box.Include(corner);
    items.push_back({box.Enlarged(kSlabThickness * box.diameter()), triangle});
  }
  return BoxTree(std::move(items));
}

// Flags the pairs in which a triangle of `leaf` has the slab. Returns false if it gave up.
bool SearchLeaf(const SurfaceMesh& mesh, const BoxTree& tree, int64_t leaf, Flags& intersects) {
  // A fan of n needles has n² pairs of boxes that overlap.
  int64_t leaves_left = std::max<int64_t>(200, 4'000'000 / tree.leaf_count());
  thread_local std::vector<const BoxTree::Item*> items;
  thread_local std::vector<Corners> corners;
  items.clear();
  corners.clear();
  const auto add_leaf = [&](int64_t index) {
    for (const BoxTree::Item& item : tree.leaf(index)) {
      if (!Overlap(item.box, tree.leaf_box(leaf))) continue;
      items.push_back(&item);
      corners.push_back(CornersOf(mesh, item.index));
    }
  };
  add_leaf(leaf);
  const size_t own = items.size();
  const bool is_complete = tree.ForEachNearLeaf(leaf, [&](int64_t near) {
    if (near != leaf) add_leaf(near);
    return --leaves_left > 0;
  });
  for (const auto& [i, j] : FindInSlabs(std::span(corners).first(own), corners)) {
    if (!Overlap(items[i]->box, items[j]->box)) continue;
    intersects[items[i]->index] = true;
    intersects[items[j]->index] = true;
  }
  return is_complete;
}

}  // namespace

Intersections FindIntersections(const SurfaceMesh& mesh, std::span<const int32_t> triangles) {
  const BoxTree tree = TreeOf(mesh, triangles);
  Flags intersects(mesh.triangles.size());
  Flags is_unsearched(mesh.triangles.size());
  ParallelForRanges(tree.leaf_count(), 16, [&](int64_t begin, int64_t end) {
    for (int64_t leaf = begin; leaf < end; ++leaf) {
      if (SearchLeaf(mesh, tree, leaf, intersects)) continue;
      for (const BoxTree::Item& item : tree.leaf(leaf)) is_unsearched[item.index] = true;
    }
  });
  return {ListOf(intersects), ListOf(is_unsearched)};
}

}  // namespace h2bem
