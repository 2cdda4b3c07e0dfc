// Which closed sheets lie inside which.

#ifndef ENGINE_MESH_NESTING_H_
#define ENGINE_MESH_NESTING_H_

#include <span>
#include <vector>

#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// Returns for each sheet the closed sheets around it: an odd number for a cavity's wall, and none
// if it is open. Each is probed at its six outermost triangles, and one that crosses another is not
// inside it.
std::vector<std::vector<size_t>> FindSurroundings(const SurfaceMesh& mesh,
                                                  std::span<const Sheet> sheets);

}  // namespace h2bem

#endif  // ENGINE_MESH_NESTING_H_
