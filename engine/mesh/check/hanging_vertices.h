// Faces that are meshed apart meet along open edges of different lengths. A vertex of one that lies
// within an edge of the other *hangs*. Cutting that edge's triangle there joins the faces:
//
//   a---------b        a----h----b
//    \   h   /    →     \   |   /
//     \     /            \  |  /
//        c                  c

#ifndef ENGINE_MESH_CHECK_HANGING_VERTICES_H_
#define ENGINE_MESH_CHECK_HANGING_VERTICES_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/check/seam_width.h"
#include "engine/mesh/check/weld.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

struct HangingVertex {
  int32_t vertex;
  Edge edge;
};

// What becomes of the ends of open edges that run along each other for some of their length.
struct EdgeOverlaps {
  Welds welds;                         // The welds of the ends that meet an end of the other edge.
  std::vector<HangingVertex> hanging;  // Each is listed once, on its nearest edge.
};

EdgeOverlaps FindEdgeOverlaps(const SurfaceMesh& mesh, std::span<const Edge> open_edges,
                              const SeamWidth& width);

// The first piece of a triangle takes its place, and the others follow all triangles. Each faces as
// its triangle does. The result's `p0_unknowns` lead back to the triangles of `mesh`.
SurfaceMesh CutAtHangingVertices(SurfaceMesh mesh, std::vector<HangingVertex> hanging);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_HANGING_VERTICES_H_
