#ifndef ENGINE_MESH_TRIANGLE_MEASURES_H_
#define ENGINE_MESH_TRIANGLE_MEASURES_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// A triangle's area, or exactly 0 if its height is lost in the rounding of its longest edge.
double TriangleArea(const SurfaceMesh& mesh, int64_t triangle);
std::vector<double> TriangleAreas(const SurfaceMesh& mesh);

double LongestEdge(const SurfaceMesh& mesh, int64_t triangle);

}  // namespace h2bem

#endif  // ENGINE_MESH_TRIANGLE_MEASURES_H_
