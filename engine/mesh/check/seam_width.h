// Decides whether two open edges belong to one seam.

#ifndef ENGINE_MESH_CHECK_SEAM_WIDTH_H_
#define ENGINE_MESH_CHECK_SEAM_WIDTH_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// How far rounding may have moved the two edges of a seam apart.
class SeamWidth {
 public:
  // Allows for the rounding of binary numbers alone.
  explicit SeamWidth(const SurfaceMesh& mesh);
  // Allows for the source's printed digits too. A sheet is as coarse as its largest coordinate.
  SeamWidth(const SurfaceMesh& mesh, std::span<const Sheet> sheets, const Rounding& rounding);

  // The width along an edge of this triangle. It is a small part of `length`, so that a speck
  // beside a large body keeps its shape.
  double At(int32_t triangle, double length) const;

 private:
  double binary_;
  std::vector<double> printed_;  // The printed digits' width for each triangle, or empty.
};

// Whether the triangles of two edges that lie on each other do so too, like two foils.
bool LieFaceToFace(const SurfaceMesh& mesh, const Edge& a, const Edge& b);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_SEAM_WIDTH_H_
