#ifndef ENGINE_MESH_SURFACE_MESH_H_
#define ENGINE_MESH_SURFACE_MESH_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/base/vec3.h"

namespace h2bem {

// Indices of a triangle's vertices a, b, c. Its normal points along (b - a) × (c - a).
using Triangle = std::array<int32_t, 3>;

// A surface of flat triangles, in the order of the user's file.
struct SurfaceMesh {
  std::vector<Vec3> vertices;
  std::vector<Triangle> triangles;
  // This is empty if each triangle is a P0 unknown of its own. Otherwise some are pieces of one,
  // and this has the unknown of each. Only an operator between P0 and P1 may be given such a mesh.
  std::vector<int32_t> p0_unknowns = {};  // NOLINT(readability-redundant-member-init): optional.
};

inline int32_t P0Unknown(const SurfaceMesh& mesh, int32_t triangle) {
  return mesh.p0_unknowns.empty() ? triangle : mesh.p0_unknowns[triangle];
}

// The indices below `count`, as of vertices or triangles, for which `holds(index)`.
template <class Predicate>
std::vector<int32_t> IndicesWhere(size_t count, const Predicate& holds) {
  std::vector<int32_t> indices;
  for (int32_t i = 0; std::cmp_less(i, count); ++i) {
    if (holds(i)) indices.push_back(i);
  }
  return indices;
}

}  // namespace h2bem

#endif  // ENGINE_MESH_SURFACE_MESH_H_
