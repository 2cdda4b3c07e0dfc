#include "engine/mesh/triangle_measures.h"

#include <algorithm>

#include "engine/base/threads.h"

namespace h2bem {

double TriangleArea(const SurfaceMesh& mesh, int64_t triangle) {
  constexpr double kFlattest = 1e-14;
  const auto& [a, b, c] = mesh.triangles[triangle];
  const Vec3 ab = mesh.vertices[b] - mesh.vertices[a];
  const Vec3 ac = mesh.vertices[c] - mesh.vertices[a];
  const Vec3 bc = mesh.vertices[c] - mesh.vertices[b];
  const double area = 0.5 * Norm(Cross(ab, ac));
  return area > kFlattest * std::max({Dot(ab, ab), Dot(ac, ac), Dot(bc, bc)}) ? area : 0;
}

std::vector<double> TriangleAreas(const SurfaceMesh& mesh) {
  std::vector<double> areas(mesh.triangles.size());
  ParallelForRanges(std::ssize(areas), 16'384, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end; ++i) areas[i] = TriangleArea(mesh, i);
  });
  return areas;
}

double LongestEdge(const SurfaceMesh& mesh, int64_t triangle) {
  const auto& [a, b, c] = mesh.triangles[triangle];
  const std::vector<Vec3>& at = mesh.vertices;
  return std::max({Norm(at[b] - at[a]), Norm(at[c] - at[b]), Norm(at[a] - at[c])});
}

}  // namespace h2bem
