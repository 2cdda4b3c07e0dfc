// Meshes the parts of a plane that segments enclose, such as the opening of a recess in a baffle.

#ifndef ENGINE_MESH_REFINE_PLANE_TRIANGULATION_H_
#define ENGINE_MESH_REFINE_PLANE_TRIANGULATION_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

using PlanePoint = std::array<double, 2>;

struct PlaneTriangulation {
  std::vector<PlanePoint> points;   // The given ones first, unchanged, and then the new ones.
  std::vector<Triangle> triangles;  // Counter-clockwise.
  std::vector<int32_t> cells;  // For each triangle, the number from 0 of the cell that holds it.
};

// Fills every bounded cell into which the segments divide the plane. No segment is split, and
// points without a segment are in no triangle. Edges are about as long as the segments nearby, and
// farther away grow to the longest segment or 1/60 of the cells' diagonal, whichever is more.
//
// INVALID_ARGUMENT gives the place where segments cross, a point lies inside a segment, or points
// coincide, to about 1e-8 of the segments' extent.
absl::StatusOr<PlaneTriangulation> TriangulateCells(
    std::vector<PlanePoint> points, std::span<const std::array<int32_t, 2>> segments);

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_PLANE_TRIANGULATION_H_
