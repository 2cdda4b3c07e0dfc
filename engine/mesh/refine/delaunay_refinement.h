#ifndef ENGINE_MESH_REFINE_DELAUNAY_REFINEMENT_H_
#define ENGINE_MESH_REFINE_DELAUNAY_REFINEMENT_H_

#include "engine/mesh/refine/constrained_delaunay.h"

namespace h2bem {

// Adds points inside the numbered cells until the triangles have good shapes and about the size of
// the fixed edges nearby, as far as that is possible without splitting a fixed edge.
void RefineCells(ConstrainedDelaunay& mesh);

}  // namespace h2bem

#endif  // ENGINE_MESH_REFINE_DELAUNAY_REFINEMENT_H_
