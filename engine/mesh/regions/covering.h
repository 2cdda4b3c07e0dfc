// Boxes that abut each have the face between them, with the same triangles or with others. One copy
// is enough, and two would make the matrix singular.

#ifndef ENGINE_MESH_REGIONS_COVERING_H_
#define ENGINE_MESH_REGIONS_COVERING_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/mesh/check/check.h"
#include "engine/mesh/topology.h"

namespace h2bem {

// All triangles are those of the conforming mesh.
struct Covering {
  std::vector<bool>
      is_covered;  // Whether a triangle lies on others that stay, and so adds nothing.
  // Each has a covered `triangle`, and as its `original` one that stays and lies on it.
  std::vector<Duplicate> pairs;
  // The triangles that stay, and still intersect or repeat each other.
  std::vector<int32_t> clashing;
};

// A triangle with an owner, such as a conductor, is covered only by those of the same one. A
// negative number is no owner, and such a triangle gives way to any.
Covering FindCovering(const CheckedMesh& mesh, std::span<const Duplicate> duplicates,
                      std::span<const int32_t> owners);

}  // namespace h2bem

#endif  // ENGINE_MESH_REGIONS_COVERING_H_
