#ifndef ENGINE_SPACE_OPERATOR_SURFACE_H_
#define ENGINE_SPACE_OPERATOR_SURFACE_H_

#include "engine/mesh/check/check.h"
#include "engine/space/function_space.h"

namespace h2bem {

// The triangles over which an operator is integrated, so that its P0 unknowns are the triangles of
// the user's file, and its P1 functions are continuous at hanging vertices too.
inline const SurfaceMesh& SurfaceForSpaces(const CheckedMesh& mesh, SpaceKind rows,
                                           SpaceKind columns) {
  const int constant_sides = (rows == SpaceKind::kP0 ? 1 : 0) + (columns == SpaceKind::kP0 ? 1 : 0);
  if (mesh.pieces.triangles.empty() || constant_sides == 2) return mesh.surface;
  return constant_sides == 1 ? mesh.cut_surface : mesh.pieces;
}

}  // namespace h2bem

#endif  // ENGINE_SPACE_OPERATOR_SURFACE_H_
