#include "engine/mesh/distance.h"

#include <algorithm>
#include <cmath>

#include "engine/base/box.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

Vec3 ScaledNormal(const Corners& t) { return Cross(t[1] - t[0], t[2] - t[0]); }

double DistanceToSegment(const Vec3& point, const Vec3& from, const Vec3& to) {
  const Vec3 edge = to - from;
  const double along = std::clamp(Dot(point - from, edge) / Dot(edge, edge), 0.0, 1.0);
  return Norm(point - from - along * edge);
}

// Two triangles are nearest at a corner of one, where an edge pierces the other's plane, or where
// two edges are nearest. Each of those is a point on an edge of one of them.
double DistanceOfEdge(const Vec3& from, const Vec3& to, const Corners& triangle) {
  const Vec3 edge = to - from;
  double least = Distance(from, triangle);
  const auto try_plane = [&](const Vec3& origin, const Vec3& normal) {
    const double along = Dot(origin - from, normal) / Dot(edge, normal);
    if (along > 0 && along < 1) least = std::min(least, Distance(from + along * edge, triangle));
  };
  try_plane(triangle[0], ScaledNormal(triangle));
  for (int i = 0; i < 3; ++i) {
    const Vec3 other = triangle[(i + 1) % 3] - triangle[i];
    try_plane(triangle[i], Cross(other, Cross(edge, other)));
  }
  return least;
}

}  // namespace

double Distance(const Vec3& point, const Corners& triangle) {
  const Vec3 normal = ScaledNormal(triangle);
  double least = Box::kInfinity;
  bool is_above = true;
  for (int i = 0; i < 3; ++i) {
    const Vec3& from = triangle[i];
    const Vec3& to = triangle[(i + 1) % 3];
    least = std::min(least, DistanceToSegment(point, from, to));
    is_above = is_above && Dot(Cross(to - from, point - from), normal) > 0;
  }
  return is_above ? std::abs(Dot(point - triangle[0], normal)) / Norm(normal) : least;
}

double Distance(const Corners& a, const Corners& b) {
  double least = Box::kInfinity;
  for (int i = 0; i < 3; ++i) {
    least = std::min(
        {least, DistanceOfEdge(a[i], a[(i + 1) % 3], b), DistanceOfEdge(b[i], b[(i + 1) % 3], a)});
  }
  return least;
}

std::pair<double, int64_t> NearestTriangle(const SurfaceMesh& mesh, const Vec3& point) {
  std::pair<double, int64_t> nearest = {Box::kInfinity, 0};
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    if (TriangleArea(mesh, i) > 0)
      nearest = std::min(nearest, {Distance(point, CornersOf(mesh, i)), i});
  }
  return nearest;
}

}  // namespace h2bem
