// The functions here require valid indices and finite coordinates.

#ifndef ENGINE_MESH_CHECK_WELD_H_
#define ENGINE_MESH_CHECK_WELD_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/check/seam_width.h"
#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// The vertex that each vertex becomes: itself, an earlier one that stays, or kDropped.
using Welds = std::vector<int32_t>;
inline constexpr int32_t kDropped = -1;

// The vertices that become another.
std::vector<int32_t> Welded(const Welds& welds);

// Drops the vertices that no triangle uses, and welds each of the others into the first one at
// exactly its place.
Welds FindEqualVertices(const SurfaceMesh& mesh);

// Welds the open edges that lie on each other but for rounding. So a gap between closed bodies
// stays, however narrow, and so does one between sheets that lie face to face.
Welds FindSeams(const SurfaceMesh& mesh, std::span<const Edge> open_edges, const SeamWidth& width);

// Removes the vertices that go from the mesh and from `per_vertex`.
void Apply(const Welds& welds, SurfaceMesh& mesh, std::vector<int32_t>& per_vertex);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_WELD_H_
