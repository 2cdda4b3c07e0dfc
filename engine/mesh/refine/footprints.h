// A small body or a source near a large triangle leaves a *footprint* on it, which is about as wide
// as the body or as its distance. One more cut of that triangle does not show the footprint, and so
// neither its error.

#ifndef ENGINE_MESH_REFINE_FOOTPRINTS_H_
#define ENGINE_MESH_REFINE_FOOTPRINTS_H_

#include <cstdint>
#include <span>

#include "engine/base/progress.h"
#include "engine/mesh/refine/subdivision.h"

namespace h2bem {

// Cuts triangles until none is much longer than a footprint on it, as far as `most_triangles`
// allow.
Subdivision CutToFootprints(Subdivision mesh, std::span<const Vec3> sources, int64_t most_triangles,
                            const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_FOOTPRINTS_H_
