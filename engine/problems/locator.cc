#include "engine/problems/locator.h"

#include <algorithm>
#include <cmath>

#include "engine/mesh/distance.h"

namespace h2bem {

Locator::Locator(const Boundary& boundary, const std::vector<bool>& present) : boundary_(boundary) {
  const Box& bounds = boundary.checked().report.bounds;
  resolution_ = 1e-12 * bounds.diameter() + 1e-15 * Norm(bounds.center());
  std::vector<Box> boxes(boundary.areas().size());
  for (int64_t i = 0; i < std::ssize(boxes); ++i) {
    if (boundary.areas()[i] == 0 || (!present.empty() && !present[i])) continue;
    for (const Vec3& corner : CornersOf(boundary.mesh(), i)) boxes[i].Include(corner);
    boxes[i] = boxes[i].Enlarged(resolution_);
  }
  constexpr int kLeafSize = 6;
  tree_ = BuildClusterTree(boxes, kLeafSize, Progress());
}

template <class Passes, class Visit>
void Locator::Search(int32_t cluster, const Passes& passes, const Visit& visit) const {
  const Cluster& node = tree_.clusters[cluster];
  if (!passes(node.box)) return;
  if (node.is_leaf()) {
    for (int64_t i = node.begin; i < node.end; ++i) visit(tree_.permutation[i]);
  } else {
    for (const int32_t child : node.children) Search(child, passes, visit);
  }
}

std::optional<int> Locator::WindingAlong(const Vec3& point, const Vec3& direction) const {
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
  int winding = 0;
  bool grazes = false;
  Search(0, is_pierced, [&](int32_t triangle) {
    if (boundary_.closed()[triangle] == 0) return;
    const Corners corners = CornersOf(boundary_.mesh(), triangle);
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
    const double ahead =
        Dot(corners[0] - point, UnitNormal(corners[1] - corners[0], corners[2] - corners[0]));
    if (ahead * most > 0) winding += most;
  });
  return grazes ? std::nullopt : std::optional(winding);
}

std::optional<int> Locator::Winding(const Vec3& point) const {
  constexpr int kRays = 16;
  for (int ray = 1; ray <= kRays; ++ray) {
    // No designer's faces or edges follow these directions.
    const Vec3 direction = {std::sin(1.7 * ray), std::sin(2.9 * ray), std::sin(0.37 * ray)};
    if (const std::optional<int> winding = WindingAlong(point, direction)) return winding;
  }
  return std::nullopt;
}

std::vector<int32_t> Locator::TrianglesWithin(double reach, const Vec3& point) const {
  const auto is_near = [&](const Box& box) { return Norm(Gaps(box, {point, point})) <= reach; };
  std::vector<int32_t> triangles;
  Search(0, is_near, [&](int32_t triangle) {
    if (Distance(point, CornersOf(boundary_.mesh(), triangle)) <= reach)
      triangles.push_back(triangle);
  });
  return triangles;
}

Place Locator::Find(const Vec3& point) const {
  if (Gaps(tree_.clusters.front().box, {point, point}) != Vec3{0, 0, 0}) return Place::kOutside;
  if (!TrianglesWithin(resolution_, point).empty()) return Place::kOnSurface;
  const std::optional<int> winding = Winding(point);
  if (!winding) return Place::kOnSurface;
  return *winding > 0 ? Place::kInside : Place::kOutside;
}

}  // namespace h2bem
