// Joins the faces of a surface that touch along their rims.

#ifndef ENGINE_MESH_CHECK_SEAMS_H_
#define ENGINE_MESH_CHECK_SEAMS_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/check/weld.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// Vertices are numbered here as they are before the welds.
struct Seams {
  Welds welds;
  std::vector<int32_t> hanging_vertices;
  // The mesh, welded and cut at those vertices by CutAtHangingVertices. It is empty if none hang.
  SurfaceMesh cut;
};

// `topology` is that of `mesh`, whose equal vertices are welded.
Seams JoinSeams(const SurfaceMesh& mesh, const Topology& topology, const Rounding& rounding);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_SEAMS_H_
