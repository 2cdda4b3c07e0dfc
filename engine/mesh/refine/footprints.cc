#include "engine/mesh/refine/footprints.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "engine/mesh/box_tree.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/refine/split.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

constexpr double kMostSideOverFootprint = 2;
// A wire's footprint counts as this wide for its length. The rest is left to thin triangles.
constexpr double kThinnestFootprint = 0.03;
// Each pass halves a side, so this is enough for a footprint of a millionth of a triangle.
constexpr int kMostPasses = 50;

// A connected part of the surface. Its moments are about its first vertex.
struct Solid {
  void Include(const Corners& corners, double own_area) {
    if (area == 0) origin = corners[0];
    area += own_area;
    for (int side = 0; side < 3; ++side) {
      bounds.Include(corners[side]);
      const Vec3 middle = 0.5 * (corners[side] + corners[NextCorner(side)]) - origin;
      first = first + own_area / 3 * middle;
      for (int axis = 0; axis < 3; ++axis)
        second[axis] = second[axis] + own_area / 3 * middle[axis] * middle;
    }
  }

  // This is about the side of a plate or a cube, or a wire's thickness.
  double width() const {
    return std::max(area / (2 * bounds.diameter()), kThinnestFootprint * bounds.diameter());
  }

  // It is that of a bar with the same variance along the direction, whose length is 1.
  double ExtentAlong(const Vec3& direction) const {
    const Vec3 moments = {Dot(second[0], direction), Dot(second[1], direction),
                          Dot(second[2], direction)};
    const double variance =
        Dot(moments, direction) / area - std::pow(Dot(first, direction) / area, 2);
    return std::max(std::sqrt(12 * std::max(variance, 0.0)), width());
  }

  Box bounds;
  double area = 0;
  Vec3 origin = {};
  Vec3 first = {};
  std::array<Vec3, 3> second = {};
};

Box BoxAround(const Corners& corners) {
  Box box;
  for (const Vec3& corner : corners) box.Include(corner);
  return box;
}

class FootprintFinder {
 public:
  FootprintFinder(const Subdivision& mesh, std::span<const Vec3> sources)
      : mesh_(mesh.flat), sources_(sources) {
    DisjointSets parts(mesh_.vertices.size());
    for (const auto& [a, b, c] : mesh_.triangles) {
      parts.Join(a, b);
      parts.Join(a, c);
    }
    const std::vector<int32_t> numbers = parts.Number();
    solids_.resize(std::ranges::max(numbers) + 1);
    for (int32_t i = 0; i < mesh.size(); ++i) {
      solid_of_.push_back(numbers[mesh_.triangles[i][0]]);
      solids_[solid_of_.back()].Include(CornersOf(mesh_, i), TriangleArea(mesh_, i));
    }
    const auto has_area = [](const Solid& solid) { return solid.area > 0; };
    for (const Solid& solid : solids_) {
      if (has_area(solid)) least_width_ = std::min(least_width_, solid.width());
    }
    if (std::ranges::count_if(solids_, has_area) == 1) least_width_ = Box::kInfinity;
  }

  // The side that is longest for a footprint, if any is too long. The triangle is a piece of
  // `whole`.
  std::optional<int> SideToCut(const Corners& corners, int32_t whole) {
    std::array<Vec3, 3> sides = {};
    double longest = 0;
    for (int i = 0; i < 3; ++i) {
      sides[i] = corners[NextCorner(i)] - corners[i];
      longest = std::max(longest, Norm(sides[i]));
    }
    const double reach = longest / kMostSideOverFootprint;
    const Box around = BoxAround(corners).Enlarged(reach);
    std::pair<double, std::optional<int>> worst = {kMostSideOverFootprint, std::nullopt};
    const auto heed = [&](double distance, const Solid* solid) {
      for (int i = 0; i < 3; ++i) {
        const double length = Norm(sides[i]);
        const double extent = solid != nullptr ? solid->ExtentAlong(1 / length * sides[i]) : 0;
        if (length > worst.first * std::max(distance, extent))
          worst = {length / std::max(distance, extent), i};
      }
    };
    for (const Vec3& source : sources_) {
      if (Overlap(around, {source, source})) heed(Distance(source, corners), nullptr);
    }
    if (reach <= least_width_) return worst.second;
    Tree().ForEachPassing([&](const Box& box) { return !worst.second && Overlap(box, around); },
                          [&](const BoxTree::Item& item) {
                            const Solid& solid = solids_[solid_of_[item.index]];
                            if (solid_of_[item.index] != solid_of_[whole] && solid.width() < reach)
                              heed(Distance(CornersOf(mesh_, item.index), corners), &solid);
                          });
    return worst.second;
  }

 private:
  const BoxTree& Tree() {
    if (tree_) return *tree_;
    std::vector<BoxTree::Item> items;
    for (int64_t i = 0; i < std::ssize(mesh_.triangles); ++i) {
      if (TriangleArea(mesh_, i) > 0) items.push_back({BoxAround(CornersOf(mesh_, i)), i});
    }
    return tree_.emplace(std::move(items));
  }

  SurfaceMesh mesh_;
  std::span<const Vec3> sources_;
  std::vector<Solid> solids_;
  std::vector<int32_t> solid_of_;  // It has an entry for each triangle.
  double least_width_ = Box::kInfinity;
  std::optional<BoxTree> tree_;
};

}  // namespace

Subdivision CutToFootprints(Subdivision mesh, std::span<const Vec3> sources, int64_t most_triangles,
                            const Progress& progress) {
  mesh = mesh.NextGeneration();
  FootprintFinder finder(mesh, sources);
  std::vector<bool> is_open(mesh.size(), true);
  for (int pass = 0; pass < kMostPasses; ++pass) {
    std::vector<int64_t> sides;
    const std::vector<bool> was_open = std::exchange(is_open, std::vector<bool>(is_open.size()));
    for (int32_t i = 0; i < mesh.size() && !progress.cancelled(); ++i) {
      const int32_t whole = mesh.descents[i].parent;
      if (!was_open[whole] || TriangleArea(mesh.flat, i) == 0) continue;
      if (const std::optional<int> side = finder.SideToCut(CornersOf(mesh.flat, i), whole)) {
        sides.push_back(3 * int64_t{i} + *side);
        is_open[whole] = true;
      }
    }
    if (sides.empty() || mesh.size() + 2 * std::ssize(sides) > most_triangles) break;
    mesh = WithSidesCut(std::move(mesh), sides);
  }
  return mesh;
}

}  // namespace h2bem
