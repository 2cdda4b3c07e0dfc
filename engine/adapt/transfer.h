// Functions on the surface, from one mesh to another.

#ifndef ENGINE_ADAPT_TRANSFER_H_
#define ENGINE_ADAPT_TRANSFER_H_

#include <span>
#include <vector>

#include "engine/adapt/level.h"
#include "engine/mesh/refine/base_surface.h"

namespace h2bem {

// The fronts of a mesh, for a function of `space` on it. If it is the start of a `base`, the
// function is one on the user's boundary. Otherwise that is null.
std::vector<FaceEntries> FacesOfSpace(SpaceKind space, const Subdivision& mesh,
                                      const BaseSurface* base);

// Has each system of the plan leave its x in the level, whose mesh is set. If there is a `coarse`
// level with the parents of its triangles, each also starts from the x of that. Both must outlive
// the solve.
void Link(const BaseSurface& base, const Level* coarse, Level& level, SystemPlan& plan);

// An array of a refined level, as means on the user's triangles or as values at their vertices.
MultiVector OnUsersMesh(const Boundary& users, const BaseSurface& base, const Level& level,
                        const SurfaceArray& array);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_TRANSFER_H_
