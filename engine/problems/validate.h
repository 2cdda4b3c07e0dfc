// All that can be refused without integrating anything. INVALID_ARGUMENT names the field, its value
// and the rule.

#ifndef ENGINE_PROBLEMS_VALIDATE_H_
#define ENGINE_PROBLEMS_VALIDATE_H_

#include <span>

#include "absl/status/status.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

absl::Status Validate(const Problem& problem, std::span<const Scalar> wavenumbers,
                      const Boundary& boundary);

// Two triangles in one place make every formulation singular or wrong.
absl::Status CheckNoDuplicates(const MeshReport& mesh);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_VALIDATE_H_
