// All that can be refused without integrating anything. INVALID_ARGUMENT names the field, its value
// and the rule.

#ifndef ENGINE_PROBLEMS_VALIDATE_H_
#define ENGINE_PROBLEMS_VALIDATE_H_

#include <span>

#include "absl/status/statusor.h"
#include "engine/problems/boundary.h"
#include "engine/problems/conductors.h"
#include "engine/problems/problem.h"

namespace h2bem {

// A mesh that `will_be_refined` may be too coarse for the waves.
absl::Status Validate(const Problem& problem, std::span<const Scalar> wavenumbers,
                      const Boundary& boundary, bool will_be_refined = false);

// Finds the conductors, and refuses all that is wrong with their media and mirrors too.
absl::StatusOr<Conductors> Validate(const CapacitanceProblem& problem, const Boundary& boundary);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_VALIDATE_H_
