// The boundary of a file's volume elements, and the surface elements that lie on it.

#ifndef ENGINE_MESH_FORMATS_BOUNDARY_H_
#define ENGINE_MESH_FORMATS_BOUNDARY_H_

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/vec3.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/rounding.h"

namespace h2bem {

struct BoundaryFace {
  size_t element;
  std::vector<int64_t> corners;  // Its normal points out of the element.
  // NOLINTNEXTLINE(readability-redundant-member-init): so callers may omit it.
  std::vector<size_t> covers = {};  // The surface elements on it.
};

struct VolumeBoundary {
  // The faces that belong to one element alone, in the order of the elements.
  std::vector<BoundaryFace> faces;
  bool has_matched_copies = false;  // Some volumes meet without sharing their nodes.
};

// Requires valid corners, and volumes with a fixed number of them. With `rounding`, nodes at one
// place are one node. Without it, only their numbers count.
VolumeBoundary FindBoundary(const ElementList& elements, std::span<const Vec3> vertices,
                            const Rounding* rounding);

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_BOUNDARY_H_
