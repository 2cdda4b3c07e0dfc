// Refinement by cutting edges once. Each triangle falls into pieces of its own, so the finer mesh's
// functions include the coarser one's.
//
// An edge that leads away from a sharp one is cut nearer to that, where the solution changes most.

#ifndef ENGINE_MESH_REFINE_SPLIT_H_
#define ENGINE_MESH_REFINE_SPLIT_H_

#include <cstdint>
#include <span>

#include "engine/mesh/refine/subdivision.h"

namespace h2bem {

// Cuts all edges, which gives four pieces for each triangle.
Subdivision Quartered(Subdivision mesh);

// Cuts at least one edge of each triangle, all that lead away from a sharp one, and all of a
// triangle whose corners lie on sharp ones. Away from those, that gives a little over two pieces
// for each.
Subdivision Halved(Subdivision mesh);

// Cuts these sides, where side i of triangle t has the number 3t + i.
Subdivision WithSidesCut(Subdivision mesh, std::span<const int64_t> sides);

// Cuts the longest edge of each of these triangles.
Subdivision WithLongestEdgesCut(Subdivision mesh, std::span<const int32_t> triangles);

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_SPLIT_H_
