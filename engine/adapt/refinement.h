// Refinement to an accuracy. Each round solves on a mesh, and on that with its triangles quartered.
// The difference of the two answers tells the error that is left in the second, and the difference
// of the two solutions tells where the next mesh needs its triangles.
//
// Short of a limit, each mesh has about twice the triangles of the last or more. So all earlier
// rounds together cost about as much as the last one at most.

#ifndef ENGINE_ADAPT_REFINEMENT_H_
#define ENGINE_ADAPT_REFINEMENT_H_

#include "absl/status/statusor.h"
#include "engine/adapt/level_solver.h"

namespace h2bem {

// `plan` is that on the user's mesh, and its options have an accuracy. If that cannot be reached,
// the result is the best solution, and its summary says so.
absl::StatusOr<Solution> Refine(const LevelSolver& solver, SystemPlan plan, int64_t most_triangles,
                                Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_ADAPT_REFINEMENT_H_
