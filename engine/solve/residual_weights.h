// One norm over the whole surface cannot see a small body beside a large one, nor a body that is
// driven only through a small one. So each sheet's residual is held against its own right side.

#ifndef ENGINE_SOLVE_RESIDUAL_WEIGHTS_H_
#define ENGINE_SOLVE_RESIDUAL_WEIGHTS_H_

#include <vector>

#include "engine/formulations/system_plan.h"

namespace h2bem {

// The weights of the L² norm, raised on each sheet that would otherwise have too small a part in
// the norm of the single column `b`. Sheets of like sizes with like data keep theirs.
std::vector<double> ResidualWeights(const Boundary& boundary, const EquationRows& rows,
                                    const MultiVector& b);

}  // namespace h2bem

#endif  // ENGINE_SOLVE_RESIDUAL_WEIGHTS_H_
