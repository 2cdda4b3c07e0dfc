#include "engine/assembly/assembly_side.h"

#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {

AssemblySide MakeSide(const SurfaceMesh& mesh, const Space& space, bool has_curls, double factor,
                      int leaf_size, const Progress& progress) {
  AssemblySide side = {
      std::make_shared<FunctionSpace>(space, mesh), std::make_shared<MatrixSide>(), {}, {}, {}};
  // The kernel at points gives the hypersingular operator only for functions that vanish on the
  // edge of their support. The others must be in no far block.
  if (has_curls) side.stays_near = FindLooseEnds(*side.space, mesh);
  side.stored->tree =
      BuildClusterTree(SupportBoxes(*side.space, mesh), leaf_size, progress, side.stays_near);
  side.stored->scale.reserve(side.space->size());
  for (const int32_t unknown : side.stored->tree.permutation) {
    side.stored->scale.push_back(factor * side.space->integral(unknown));
  }
  return side;
}

}  // namespace h2bem
