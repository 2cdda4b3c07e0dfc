// A *facet* is a connected set of triangles in one plane, up to rounding. It is a whole flat face
// of a CAD model, or one strip of a cylinder, or a single triangle of a doubly curved face.

#ifndef ENGINE_MESH_CURVED_FACETS_H_
#define ENGINE_MESH_CURVED_FACETS_H_

#include <array>
#include <cstdint>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

class Facets {
 public:
  Facets(const EdgeTable& edges, const Rounding& rounding);

  int32_t size() const { return static_cast<int32_t>(facets_.size()); }
  int32_t FacetOf(int32_t triangle) const { return of_triangles_[triangle]; }
  bool IsOneTriangle(int32_t facet) const { return facets_[facet].triangle_count == 1; }

  // The normal of the triangle's facet, on the triangle's front. A sliver's own is mostly rounding.
  Vec3 Normal(int32_t triangle) const {
    return signs_[triangle] * facets_[FacetOf(triangle)].normal;
  }

  // The facet's extent across a line in it: the side of a rectangle with the same second moment.
  double WidthAcross(int32_t facet, const Vec3& line) const;

 private:
  struct Facet {
    Vec3 normal = {};
    std::array<Vec3, 3> covariance = {};
    int32_t triangle_count = 0;
  };

  Facet Measure(const SurfaceMesh& mesh, const std::vector<int32_t>& triangles) const;

  std::vector<Facet> facets_;
  std::vector<int32_t> of_triangles_;
  std::vector<double> signs_;  // This is -1 for a triangle that faces against its facet.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_FACETS_H_
