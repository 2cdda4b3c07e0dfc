#include "engine/mesh/triangle_search.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

double ResolutionOf(const SurfaceMesh& mesh) {
  Box bounds;
  for (const Vec3& vertex : mesh.vertices) bounds.Include(vertex);
  return 1e-12 * bounds.diameter() + 1e-15 * Norm(bounds.center());
}

BoxTree TreeOfTriangles(const SurfaceMesh& mesh, const std::vector<bool>& present, double margin) {
  std::vector<BoxTree::Item> items;
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    if ((!present.empty() && !present[i]) || TriangleArea(mesh, i) == 0) continue;
    Box box;
    for (const Vec3& corner : CornersOf(mesh, i)) box.Include(corner);
    items.push_back({box.Enlarged(margin), i});
  }
  return BoxTree(std::move(items));
}

}  // namespace

TriangleSearch::TriangleSearch(const SurfaceMesh& mesh, const std::vector<bool>& present)
    : mesh_(mesh),
      resolution_(ResolutionOf(mesh)),
      tree_(TreeOfTriangles(mesh, present, resolution_)) {}

std::vector<int32_t> TriangleSearch::Within(double reach, const Vec3& point) const {
  const auto is_near = [&](const Box& box) {
    const Vec3 gaps = Gaps(box, {point, point});
    return Dot(gaps, gaps) <= reach * reach;
  };
  std::vector<int32_t> triangles;
  tree_.ForEachPassing(is_near, [&](const BoxTree::Item& item) {
    if (Distance(point, CornersOf(mesh_, item.index)) <= reach)
      triangles.push_back(static_cast<int32_t>(item.index));
  });
  return triangles;
}

std::optional<std::vector<TriangleSearch::Crossing>> TriangleSearch::Along(
    const Vec3& point, const Vec3& direction, const std::vector<bool>& counts) const {
  const Vec3 inverse = {1 / direction.x, 1 / direction.y, 1 / direction.z};
  const auto is_pierced = [&](const Box& box) {
    double enters = 0;
    double leaves = Box::kInfinity;
    for (int axis = 0; axis < 3; ++axis) {
      const double low = (box.low[axis] - point[axis]) * inverse[axis];
      const double high = (box.high[axis] - point[axis]) * inverse[axis];
      enters = std::max(enters, std::min(low, high));
      leaves = std::min(leaves, std::max(low, high));
    }
    return enters <= leaves;
  };
  std::vector<Crossing> crossings;
  bool grazes = false;
  tree_.ForEachPassing(is_pierced, [&](const BoxTree::Item& item) {
    if (!counts.empty() && !counts[item.index]) return;
    const Corners corners = CornersOf(mesh_, item.index);
    // On which side of each edge the ray's line passes: -1 or 1, or 0 within the rounding.
    int least = 1;
    int most = -1;
    for (int i = 0; i < 3; ++i) {
      const Vec3 ray = corners[i] - point;
      const Vec3 edge = corners[(i + 1) % 3] - corners[i];
      const double side = Dot(direction, Cross(ray, edge));
      const bool is_sure = side * side > 1e-28 * Dot(ray, ray) * Dot(edge, edge);
      const int sign = is_sure ? (side > 0 ? 1 : -1) : 0;
      least = std::min(least, sign);
      most = std::max(most, sign);
    }
    if (least < 0 && most > 0) return;
    if (least != most || least == 0) grazes = true;
    const Vec3 normal = UnitNormal(corners[1] - corners[0], corners[2] - corners[0]);
    const double ahead = Dot(corners[0] - point, normal);
    if (ahead * most > 0)
      crossings.push_back({point + ahead / Dot(direction, normal) * direction,
                           static_cast<int32_t>(item.index), most > 0});
  });
  if (grazes) return std::nullopt;
  std::ranges::sort(crossings, {},
                    [&](const Crossing& each) { return Dot(each.point - point, direction); });
  return crossings;
}

std::optional<std::vector<TriangleSearch::Crossing>> TriangleSearch::AlongSomeRay(
    const Vec3& point, const Vec3& heading, const std::vector<bool>& counts) const {
  constexpr int kRays = 16;
  for (int ray = 1; ray <= kRays; ++ray) {
    // No designer's faces or edges follow these directions.
    Vec3 direction = {std::sin(1.7 * ray), std::sin(2.9 * ray), std::sin(0.37 * ray)};
    for (int axis = 0; axis < 3; ++axis) {
      if (direction[axis] * heading[axis] < 0) direction[axis] = -direction[axis];
    }
    if (auto crossings = Along(point, direction, counts)) return crossings;
  }
  return std::nullopt;
}

}  // namespace h2bem
