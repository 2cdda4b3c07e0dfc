// The surface that divides space into regions. It is made from some triangles of a checked mesh, so
// that they share their edges with each other wherever they meet, and with the mirrors.

#ifndef ENGINE_MESH_REGIONS_DIVIDING_SURFACE_H_
#define ENGINE_MESH_REGIONS_DIVIDING_SURFACE_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/check/check.h"
#include "engine/mesh/regions/region_map.h"

namespace h2bem {

struct DividingSurface {
  // It has no regions yet. Its first vertices are those of the checked mesh.
  RegionMap map;
  // For each triangle but the apertures, the one of the conforming mesh that it is a piece of.
  std::vector<int32_t> sources;
  // For each vertex of the checked mesh, the one that it was welded to, or itself.
  std::vector<int32_t> welds;
};

// `present` marks the triangles of the conforming mesh that count, and no duplicate. Vertices that
// lie in a mirror up to rounding are put into it, and triangles that cross a half space's plane are
// cut there. With `joins`, a rim that runs along an edge is joined to it. INVALID_ARGUMENT if the
// mesh crosses a plane of symmetry.
absl::StatusOr<DividingSurface> MakeDividingSurface(const CheckedMesh& mesh,
                                                    const std::vector<bool>& present,
                                                    const Mirrors& mirrors, bool joins);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_DIVIDING_SURFACE_H_
