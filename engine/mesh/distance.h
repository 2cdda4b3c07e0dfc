// Distances to triangles that have an area.

#ifndef ENGINE_MESH_DISTANCE_H_
#define ENGINE_MESH_DISTANCE_H_

#include <array>
#include <cstdint>
#include <utility>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

using Corners = std::array<Vec3, 3>;

inline Corners CornersOf(const SurfaceMesh& mesh, int64_t triangle) {
  const auto& [a, b, c] = mesh.triangles[triangle];
  return {mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]};
}

inline Vec3 Centroid(const SurfaceMesh& mesh, int64_t triangle) {
  const auto [a, b, c] = CornersOf(mesh, triangle);
  return a + (1.0 / 3) * ((b - a) + (c - a));
}

inline Vec3 NormalOf(const SurfaceMesh& mesh, int64_t triangle) {
  const auto [a, b, c] = CornersOf(mesh, triangle);
  return UnitNormal(b - a, c - a);
}

double Distance(const Vec3& point, const Corners& triangle);
double Distance(const Corners& a, const Corners& b);

// The distance to a mesh, and the triangle that has it. It tries them all.
std::pair<double, int64_t> NearestTriangle(const SurfaceMesh& mesh, const Vec3& point);

}  // namespace h2bem

#endif  // ENGINE_MESH_DISTANCE_H_
