#ifndef ENGINE_MESH_CHECK_ORIENTATION_H_
#define ENGINE_MESH_CHECK_ORIENTATION_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/surface_mesh.h"
#include "engine/mesh/topology.h"

namespace h2bem {

struct Orientation {
  std::vector<int32_t> to_flip;  // The triangles to flip, in order.
  double volume = 0;             // The volume within the closed sheets, without their cavities.
};

// How to make each orientable sheet face one way: a closed one away from the solid that it bounds,
// and an open one as most of its triangles do. A duplicate turns with its original. `depths` count
// the closed sheets around each.
Orientation FindOrientation(const SurfaceMesh& mesh, const Topology& topology,
                            std::span<const int> depths);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_ORIENTATION_H_
