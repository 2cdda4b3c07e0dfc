// The error of a solution on the user's mesh, from a second solve on a finer one. That starts from
// the first solution, and has the default tolerance whatever that had. It removes a known part of
// the error, whatever the formulation, so the difference of the two answers tells the whole.

#ifndef ENGINE_ADAPT_ERROR_ESTIMATE_H_
#define ENGINE_ADAPT_ERROR_ESTIMATE_H_

#include "absl/status/statusor.h"
#include "engine/adapt/estimate_constants.h"
#include "engine/adapt/level_solver.h"

namespace h2bem {

// The second solve of an estimate.
struct FinerSolve {
  Subdivision mesh;
  SolverOptions options;
  PartsRemoved removed = {};
};

// `setting` is that of the first solve.
FinerSolve PlanFinerSolve(const BaseSurface& base, const Question& question,
                          const SolveSetting& setting, const Progress& progress);

// If the second solve fails, as for lack of memory, a warning takes the estimate's place.
absl::StatusOr<Solution> SolveAndEstimate(const LevelSolver& solver, SystemPlan plan,
                                          Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_ERROR_ESTIMATE_H_
