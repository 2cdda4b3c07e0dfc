// The choice of a problem's linear system. dirichlet.h and neumann.h have the equations of a
// uniform problem, and regions/calderon.h those of any other.

#ifndef ENGINE_FORMULATIONS_FORMULATE_H_
#define ENGINE_FORMULATIONS_FORMULATE_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "engine/formulations/system_plan.h"

namespace h2bem {

// The problem and the options must have passed validate.h, and the boundary must outlive the plan.
// Data that are not finite, or that leave no solution, are INVALID_ARGUMENT.
absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Problem& problem,
                                     Scalar wavenumber, const SolverOptions& options,
                                     const Progress& progress);

// The least that the plan's `data_bytes` can be. It costs nothing.
int64_t LeastDataBytes(const Boundary& boundary, const Problem& problem, Scalar wavenumber);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_FORMULATE_H_
