// A triangle meets the inside of another if a part of it is left after clipping it to a thin slab
// around the other, a little within that one's edges. This covers crossing, overlapping in a plane,
// and standing on it. Neighbours need no special case: they only reach the rim.

#ifndef ENGINE_MESH_CHECK_SLAB_H_
#define ENGINE_MESH_CHECK_SLAB_H_

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/mesh/distance.h"

namespace h2bem {

// Half a slab's thickness, over its triangle's longest edge.
inline constexpr double kSlabThickness = 1e-12;

// Returns each pair (i, j) in which others[j] reaches into the slab of own[i], which must have an
// area. `own` may be a part of `others`, and no element is paired with itself.
std::vector<std::pair<int32_t, int32_t>> FindInSlabs(std::span<const Corners> own,
                                                     std::span<const Corners> others);

}  // namespace h2bem

#endif  // ENGINE_MESH_CHECK_SLAB_H_
