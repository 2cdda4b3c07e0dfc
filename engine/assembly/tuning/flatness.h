// The double layer's kernel has the factor n(y) · (x - y), which is small between clusters that lie
// nearly in one plane. So is the error of interpolating it in x, and a row cluster whose far blocks
// are all flat can take a larger ε. A column cluster cannot: it interpolates that factor itself.

#ifndef ENGINE_ASSEMBLY_TUNING_FLATNESS_H_
#define ENGINE_ASSEMBLY_TUNING_FLATNESS_H_

#include <vector>

#include "engine/assembly/assembly_side.h"
#include "engine/assembly/scaled_surface.h"
#include "engine/h2/trees/block_tree.h"

namespace h2bem {

// The factor by which each row cluster's ε may be raised.
std::vector<float> EpsilonFactorsForFlatness(const BlockTree& blocks, const ScaledSurface& surface,
                                             const AssemblySide& rows, const AssemblySide& columns);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_TUNING_FLATNESS_H_
