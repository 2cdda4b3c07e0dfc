// Recovers a smooth surface through the vertices of a faceted one.
//
// Each edge becomes a cubic with given tangents at its ends. A crease takes them from its chain,
// and any other edge from the normals of its sectors. A patch with these edges and no interior term
// is the point-normal triangle of Vlachos et al. (2001), but for the length of the tangents.

#ifndef ENGINE_MESH_CURVED_SMOOTHING_H_
#define ENGINE_MESH_CURVED_SMOOTHING_H_

#include "engine/mesh/curved/edge_curves.h"
#include "engine/mesh/rounding.h"
#include "engine/mesh/surface_mesh.h"

namespace h2bem {

// Sets the curves of the edges that bend by more than rounding, and that `curves` does not have
// yet. The triangles must have an area. What turns by `degrees` or more stays sharp.
void AddSmoothCurves(const SurfaceMesh& mesh, const Rounding& rounding, double degrees,
                     EdgeCurves& curves);

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_SMOOTHING_H_
