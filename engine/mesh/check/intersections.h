#ifndef ENGINE_MESH_CHECK_INTERSECTIONS_H_
#define ENGINE_MESH_CHECK_INTERSECTIONS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

struct Intersections {
  // The triangles that meet another anywhere but on the rims of both, in order.
  std::vector<int32_t> triangles;
  // The triangles whose boxes overlap so many others that not all were tried.
  std::vector<int32_t> unsearched;
};

// Searches among `triangles`, which must have areas.
Intersections FindIntersections(const SurfaceMesh& mesh, std::span<const int32_t> triangles);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_INTERSECTIONS_H_
