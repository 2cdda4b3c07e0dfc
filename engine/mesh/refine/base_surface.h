// The mesh with which a refinement begins, and what it knows of the true surface.

#ifndef ENGINE_MESH_REFINE_BASE_SURFACE_H_
#define ENGINE_MESH_REFINE_BASE_SURFACE_H_

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/mesh/curved/true_surface.h"
#include "engine/mesh/refine/subdivision.h"
#include "engine/mesh/regions/dividing_surface.h"

namespace h2bem {

// The checked mesh must outlive it. Thread-safe.
class BaseSurface {
 public:
  // Apertures are left out. See TrueSurface for `smooth_angle`.
  BaseSurface(const CheckedMesh& checked, DividingSurface surface,
              std::optional<double> smooth_angle);

  // Its sharp edges are the rims, the junctions, the outlines of groups, and the creases of the
  // true surface, also those that it makes with its images.
  const Subdivision& start() const { return start_; }
  // The triangle of the conforming mesh that holds one of start().
  int32_t SourceOf(int32_t base) const { return sources_[base]; }
  // The vertex of start() that stands for one of the checked mesh.
  int32_t VertexOf(int32_t vertex) const { return welds_[vertex]; }

  // The largest curvature of the true surface over a triangle of start(), or of its sides.
  double Curvature(int32_t base) const;

  // Puts the vertices on the true surface. A thin triangle can fold over there, and so is cut
  // first.
  SurfaceMesh Lift(Subdivision& mesh) const;

 private:
  Vec3 Lifted(int32_t base, const Vec3& point) const;
  // The direction in which the true surface leaves the middle of a side.
  Vec3 Inward(int64_t side) const;
  void FindSharpEdges();
  std::vector<int32_t> FoldedTriangles(const Subdivision& mesh, const SurfaceMesh& lifted) const;

  const CheckedMesh& checked_;
  std::vector<Plane> planes_;
  TrueSurface shape_;
  std::vector<int32_t> sources_;
  std::vector<int32_t> welds_;
  Subdivision start_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_BASE_SURFACE_H_
