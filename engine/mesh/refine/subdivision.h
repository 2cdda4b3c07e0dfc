// A finer mesh of the same flat triangles. Refinement works on these, and only its result is lifted
// to the true surface.

#ifndef ENGINE_MESH_REFINE_SUBDIVISION_H_
#define ENGINE_MESH_REFINE_SUBDIVISION_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Side i of a triangle runs from corner i to the next.
inline int NextCorner(int corner) { return (corner + 1) % 3; }

// What a triangle has from those that it was cut from.
struct Descent {
  bool IsSharp(int side) const { return (sharp_sides >> side & 1) != 0; }

  int32_t base = 0;    // The triangle of the first mesh that holds it.
  int32_t parent = 0;  // The triangle of the last mesh that holds it, or most of it.
  // Bit i says that side i lies on a sharp edge, along which a solution may be singular.
  uint8_t sharp_sides = 0;
};

struct Subdivision {
  int32_t size() const { return static_cast<int32_t>(flat.triangles.size()); }

  // The same mesh, with each triangle as its own parent.
  Subdivision NextGeneration() const {
    Subdivision next = *this;
    for (int32_t i = 0; i < size(); ++i) next.descents[i].parent = i;
    return next;
  }

  // Whether each vertex lies on a sharp edge.
  std::vector<bool> SharpVertices() const {
    std::vector<bool> is_sharp(flat.vertices.size());
    for (int32_t i = 0; i < size(); ++i) {
      for (int side = 0; side < 3; ++side) {
        if (descents[i].IsSharp(side))
          is_sharp[flat.triangles[i][side]] = is_sharp[flat.triangles[i][NextCorner(side)]] = true;
      }
    }
    return is_sharp;
  }

  SurfaceMesh flat;  // Vertices keep their numbers, and pieces face as their triangles do.
  std::vector<Descent> descents;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_SUBDIVISION_H_
