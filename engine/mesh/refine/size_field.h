// The sizes that triangles should have, as a measure of length in which their edges are 1.
//
// At the distance d from a sharp edge, a solution goes like a fractional power of d. Triangles keep
// the full order of convergence there if their width is c d^(2/3), so that they are even in the
// cube root of d. Along the edge they may stay long.

#ifndef ENGINE_MESH_REFINE_SIZE_FIELD_H_
#define ENGINE_MESH_REFINE_SIZE_FIELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/refine/sharp_edges.h"
#include "engine/mesh/refine/subdivision.h"

namespace h2bem {

// What is wanted of a triangle's pieces.
struct Shrinkage {
  double along = 1;   // The factor by which they are shorter.
  double across = 1;  // The factor by which they are narrower, seen from the nearest sharp edge.
  double curvature = 0;
};

// It has the sizes at a mesh's vertices, and grows with the mesh. Both must outlive it.
class SizeField {
 public:
  // There is a shrinkage for each triangle.
  SizeField(const SurfaceMesh& mesh, const SharpEdges& sharp_edges,
            std::span<const Shrinkage> shrinkages);

  double Length(int32_t from, int32_t to) const;
  // Where to cut an edge that is longer than 1, as a fraction of the way.
  double CutFraction(int32_t from, int32_t to) const;
  // Notes the mesh's next vertex, which lies on this edge.
  void AddVertex(int32_t from, int32_t to, double fraction);

 private:
  // The sizes are logarithms, and linear between vertices.
  struct AtVertex {
    double length = 0;
    double grading = 0;  // This is c.
    double least_width = 0;
    SharpEdges::Nearest nearest;
  };
  class Path;

  const SurfaceMesh& mesh_;
  const SharpEdges& sharp_edges_;
  std::vector<AtVertex> vertices_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_SIZE_FIELD_H_
