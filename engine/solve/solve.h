// The execution of a plan: it assembles the operators, iterates, and recovers the solution.

#ifndef ENGINE_SOLVE_SOLVE_H_
#define ENGINE_SOLVE_SOLVE_H_

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/formulations/system_plan.h"
#include "engine/solve/operator_source.h"

namespace h2bem {

// Not to converge is no error: the summary tells of it.
absl::StatusOr<Solution> Solve(SystemPlan plan, const OperatorSource& source, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SOLVE_H_
