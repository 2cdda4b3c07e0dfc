// An edge that bulges into a sliver can cross the sliver's other edges.

#ifndef ENGINE_MESH_CURVED_FOLD_LIMIT_H_
#define ENGINE_MESH_CURVED_FOLD_LIMIT_H_

#include <vector>

#include "engine/mesh/curved/edge_table.h"
#include "engine/mesh/curved/patch.h"

namespace h2bem {

// Shrinks the curves of the table's edges until no corner of a triangle turns over.
void LimitFolds(const EdgeTable& edges, std::vector<EdgeCurve>& curves);

}  // namespace h2bem

#endif  // ENGINE_MESH_CURVED_FOLD_LIMIT_H_
