// With b_j the areas of conductor j's triangles, V φ_j = b_j puts that one at 1 volt and the others
// at 0. Its charge density is ε φ_j, so C[i, j] = ε b_i · φ_j. Open sheets are conductors too.
//
// That holds in one medium. Any other problem takes regions/region_capacitance.h.

#ifndef ENGINE_FORMULATIONS_CAPACITANCE_H_
#define ENGINE_FORMULATIONS_CAPACITANCE_H_

#include "absl/status/statusor.h"
#include "engine/formulations/capacitance_matrix.h"
#include "engine/formulations/system_plan.h"
#include "engine/problems/conductors.h"

namespace h2bem {

// The options must have passed validate.h. The boundary must outlive the plan.
absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Conductors& conductors,
                                     const SolverOptions& options);

// The plan's `data_bytes`. It costs nothing.
int64_t LeastDataBytes(const Boundary& boundary, const Conductors& conductors);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_CAPACITANCE_H_
