// A triangle meets the inside of another if a part of it is left after clipping it to a thin slab
// around the other, a little within that one's edges. This covers crossing, overlapping in a plane,
// and standing on it. Neighbours need no special case: they only reach the rim.

#include "engine/mesh/check/intersections.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <utility>

#include "engine/base/threads.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/distance.h"

namespace h2bem {
namespace {

// Both are fractions of a triangle's longest edge. The margin forgives a rounded hanging vertex.
constexpr double kThickness = 1e-12;
constexpr double kMargin = 1e-4;

class Slab {
 public:
  explicit Slab(const Corners& corners) : origin_(corners[0]) {
    const Vec3 cross = Cross(corners[1] - origin_, corners[2] - origin_);
    const Vec3 normal = (1 / Norm(cross)) * cross;
    std::array<double, 3> lengths = {};
    for (int i = 0; i < 3; ++i) lengths[i] = Norm(corners[(i + 1) % 3] - corners[i]);
    const double size = std::ranges::max(lengths);
    for (int i = 0; i < 3; ++i) {
      const Vec3 inward = (1 / lengths[i]) * Cross(normal, corners[(i + 1) % 3] - corners[i]);
      walls_[i] = {inward, Dot(inward, corners[i] - origin_) + kMargin * size};
    }
    walls_[3] = {normal, -kThickness * size};
    walls_[4] = {-1.0 * normal, -kThickness * size};
  }

  bool Meets(const Corners& other) const {
    const Corners local = {other[0] - origin_, other[1] - origin_, other[2] - origin_};
    for (const Wall& wall : walls_) {
      if (wall.Depth(local[0]) < 0 && wall.Depth(local[1]) < 0 && wall.Depth(local[2]) < 0) {
        return false;
      }
    }
    Polygon polygon = {{local[0], local[1], local[2]}, 3};
    for (const Wall& wall : walls_) polygon = Clip(polygon, wall);
    return polygon.size > 0;
  }

 private:
  struct Wall {
    Vec3 inward;
    double offset;

    double Depth(const Vec3& point) const { return Dot(inward, point) - offset; }
  };

  // A convex polygon gains a corner at each wall. Rounding may add more, which are dropped.
  struct Polygon {
    std::array<Vec3, 10> corners;
    size_t size;

    void Add(const Vec3& corner) {
      if (size < corners.size()) corners[size++] = corner;
    }
  };

  static Polygon Clip(const Polygon& polygon, const Wall& wall) {
    Polygon inside = {{}, 0};
    for (size_t i = 0; i < polygon.size; ++i) {
      const Vec3& from = polygon.corners[i];
      const Vec3& to = polygon.corners[(i + 1) % polygon.size];
      const double a = wall.Depth(from);
      const double b = wall.Depth(to);
      if (a >= 0) inside.Add(from);
      if ((a < 0) != (b < 0)) inside.Add(from + (a / (a - b)) * (to - from));
    }
    return inside;
  }

  Vec3 origin_;
  std::array<Wall, 5> walls_ = {};
};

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
    items.push_back({box.Enlarged(kThickness * box.diameter()), triangle});
  }
  return BoxTree(std::move(items));
}

// Flags the pairs in which a triangle of `leaf` has the slab. Returns false if it gave up.
bool SearchLeaf(const SurfaceMesh& mesh, const BoxTree& tree, int64_t leaf, Flags& intersects) {
  // A fan of n needles has n² pairs of boxes that overlap.
  int64_t leaves_left = std::max<int64_t>(200, 4'000'000 / tree.leaf_count());
  const std::span<const BoxTree::Item> own = tree.leaf(leaf);
  std::vector<Slab> slabs;
  slabs.reserve(own.size());
  for (const BoxTree::Item& item : own) slabs.emplace_back(CornersOf(mesh, item.index));
  return tree.ForEachNearLeaf(leaf, [&](int64_t near) {
    for (const BoxTree::Item& other : tree.leaf(near)) {
      if (!Overlap(other.box, tree.leaf_box(leaf))) continue;
      const Corners corners = CornersOf(mesh, other.index);
      for (size_t i = 0; i < own.size(); ++i) {
        if (own[i].index != other.index && Overlap(own[i].box, other.box) &&
            slabs[i].Meets(corners)) {
          intersects[own[i].index] = true;
          intersects[other.index] = true;
        }
      }
    }
    return --leaves_left > 0;
  });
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
