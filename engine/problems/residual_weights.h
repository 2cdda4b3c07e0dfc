// One norm over the whole surface cannot see a small body beside a large one, nor a body that is
// driven only through a small one. So each sheet's residual is held against its own right side.

#ifndef ENGINE_PROBLEMS_RESIDUAL_WEIGHTS_H_
#define ENGINE_PROBLEMS_RESIDUAL_WEIGHTS_H_

#include <cstdint>
#include <vector>

#include "engine/mesh/function_space.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// What the rows of an equation test.
struct EquationRows {
  SpaceKind space;
  Condition trace;  // The field, or its normal derivative.
};

// `weights` are those of the L² norm. They are raised on each sheet that would otherwise have too
// small a share in the norm of `b`. Sheets of like sizes with like data keep theirs.
std::vector<double> ResidualWeights(const Boundary& boundary, const EquationRows& rows,
                                    std::vector<double> weights, const Vector& b);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_RESIDUAL_WEIGHTS_H_
