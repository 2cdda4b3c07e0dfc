// The edges across which a faceted surface is not interpolated.
//
// Those are the rims, the branching edges and the sharp edges, and also the edges where a facet
// meets a much narrower one. A CAD tool makes facets as wide as the curvature allows, so the
// curvature jumps there, as between a flat face and a fillet. Normals that were averaged across
// such an edge would bend the whole face.

#ifndef ENGINE_MESH_CURVED_CREASES_H_
#define ENGINE_MESH_CURVED_CREASES_H_

#include <vector>

#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/curved/facets.h"

namespace h2bem {

// Returns whether each edge is a crease. It is sharp if the cosine between its normals is at most
// `sharp_cosine`.
std::vector<bool> FindCreases(const EdgeTable& edges, const Facets& facets, double sharp_cosine);

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_CREASES_H_
