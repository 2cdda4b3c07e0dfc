// A whole job: a solve, with the estimate of its error or with its refinement to an accuracy.

#ifndef ENGINE_ADAPT_ADAPT_H_
#define ENGINE_ADAPT_ADAPT_H_

#include <cstdint>

#include "absl/status/statusor.h"
#include "engine/adapt/level_solver.h"
#include "engine/assembly/estimate/estimate.h"

namespace h2bem {

// The plan on the user's mesh. A refinement may begin on a finer one instead.
absl::StatusOr<SystemPlan> FirstPlan(const Boundary& users, const Question& question,
                                     SolverOptions options, const Progress& progress);

// The memory of the job's first solve, and the most that its second holds at once. A refinement's
// later rounds take what they find. See solve_memory.h.
absl::StatusOr<MemoryEstimate> EstimateFirstSolve(const Question& question, const SystemPlan& plan,
                                                  int64_t most_bytes_for_one_use,
                                                  Progress& progress);
absl::StatusOr<int64_t> EstimateFinerBytes(const Question& question, const SystemPlan& plan,
                                           int64_t most_bytes_for_one_use, Progress& progress);

absl::StatusOr<Solution> SolveQuestion(const Boundary& users, const Question& question,
                                       const SolverOptions& options, const OperatorSources& sources,
                                       Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_ADAPT_H_
