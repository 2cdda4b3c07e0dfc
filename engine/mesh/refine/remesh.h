// Refinement to a field of sizes. The edge that measures most is cut, and the edges around the new
// vertex are flipped where that shortens them, until none is longer than 1. A flip stays within one
// triangle of the first mesh, so the surface and all that belongs to its triangles are kept.

#ifndef ENGINE_MESH_REFINE_REMESH_H_
#define ENGINE_MESH_REFINE_REMESH_H_

#include <cstdint>
#include <span>

#include "engine/base/progress.h"
#include "engine/mesh/refine/size_field.h"

namespace h2bem {

// There is a shrinkage for each triangle. It stops short at about `most_triangles`, or if it is
// cancelled. The result is in the order of the bases.
Subdivision Remeshed(Subdivision mesh, const SharpEdges& sharp_edges,
                     std::span<const Shrinkage> shrinkages, int64_t most_triangles,
                     const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_REMESH_H_
