#include "engine/adapt/goals.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"

namespace h2bem {
namespace {

constexpr size_t kMostGoals = 32;

std::vector<double> AroundVertices(const SurfaceMesh& mesh, std::vector<double> at_vertices) {
  at_vertices.resize(mesh.vertices.size());
  std::vector<int> counts(mesh.vertices.size());
  for (const Triangle& triangle : mesh.triangles) {
    for (const int32_t vertex : triangle) ++counts[vertex];
  }
  std::vector<double> parts(mesh.triangles.size());
  for (size_t i = 0; i < parts.size(); ++i) {
    for (const int32_t vertex : mesh.triangles[i]) parts[i] += at_vertices[vertex] / counts[vertex];
  }
  return parts;
}

// A triangle adds to the error at a point the root of two energies: that of the solution's error,
// and that of a source at the point. For the size h and the distance r the second is area · h³ /
// r⁶.
std::vector<double> AroundPoints(const SurfaceMesh& mesh, std::span<const Vec3> points,
                                 const std::vector<double>& at_points, const ErrorShares& shares) {
  std::vector<int32_t> goals =
      IndicesWhere(at_points.size(), [&](int32_t i) { return at_points[i] > 0; });
  std::ranges::sort(goals, {}, [&](int32_t i) { return -at_points[i]; });
  goals.resize(std::min(goals.size(), kMostGoals));
  const int64_t count = goals.empty() ? 0 : std::ssize(mesh.triangles);
  std::vector<double> sizes(count);
  std::vector<double> roots(count);
  for (int64_t i = 0; i < count; ++i) {
    sizes[i] = LongestEdge(mesh, i);
    roots[i] = std::sqrt(shares.Total(i) * TriangleArea(mesh, i) * sizes[i]) * sizes[i];
  }
  std::vector<double> parts(count);
  std::vector<double> own(count);
  for (const int32_t goal : goals) {
    for (int64_t i = 0; i < count; ++i) {
      const double distance = Norm(points[goal] - Centroid(mesh, i)) + sizes[i] / 4;
      own[i] = roots[i] / (distance * distance * distance);
    }
    const double total = std::accumulate(own.begin(), own.end(), 0.0);
    for (int64_t i = 0; i < count && total > 0; ++i) parts[i] += at_points[goal] * own[i] / total;
  }
  return parts;
}

}  // namespace

void HeedGoals(const SurfaceMesh& mesh, std::span<const Vec3> points, const Difference& difference,
               ErrorShares& shares) {
  const std::vector<double> parts = difference.at_vertices.empty()
                                        ? AroundPoints(mesh, points, difference.at_points, shares)
                                        : AroundVertices(mesh, difference.at_vertices);
  const double total = std::accumulate(parts.begin(), parts.end(), 0.0);
  for (size_t i = 0; i < parts.size() && total > 0; ++i) {
    // The new half keeps the triangle's own proportions.
    const double own = shares.Total(static_cast<int64_t>(i));
    const double wanted = (own + parts[i] / total) / 2;
    for (std::vector<double>* part : {&shares.across, &shares.along, &shares.of_shape})
      (*part)[i] = own > 0 ? (*part)[i] / own * wanted : wanted / 3;
  }
}

}  // namespace h2bem
