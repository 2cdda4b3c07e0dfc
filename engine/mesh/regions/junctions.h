// The check of a mesh joins rims to each other. Where three surfaces meet, the rim of one may also
// run along edges that the other two share already, with other vertices than those have.

#ifndef ENGINE_MESH_REGIONS_JUNCTIONS_H_
#define ENGINE_MESH_REGIONS_JUNCTIONS_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/check/hanging_vertices.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

// Welds each vertex of a rim to any other at its place, in the triangles and in `welds`. Returns
// the vertices that then lie within an edge, once for each of its triangles, where the vertex or
// the edge belongs to a rim.
std::vector<HangingVertex> JoinRims(const Rounding& rounding, SurfaceMesh& mesh,
                                    std::vector<int32_t>& welds);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_JUNCTIONS_H_
