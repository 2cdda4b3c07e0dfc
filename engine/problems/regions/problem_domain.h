// The domain of a Problem. A region has a field
//
//   - if it is the outermost, exactly when the problem is exterior;
//   - if it has a medium, or lies across an interface from one that has;
//   - otherwise, exactly when the region around it has none. So a body's cavity is outside again.
//
// An insulator has none in any case.

#ifndef ENGINE_PROBLEMS_REGIONS_PROBLEM_DOMAIN_H_
#define ENGINE_PROBLEMS_REGIONS_PROBLEM_DOMAIN_H_

#include "absl/status/statusor.h"
#include "engine/problems/regions/domain.h"

namespace h2bem {

// The surroundings must have passed CheckSurroundings. INVALID_ARGUMENT names the group or the
// place that makes the description ambiguous or impossible.
absl::StatusOr<Domain> FindDomain(const Boundary& boundary, const Problem& problem);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_PROBLEM_DOMAIN_H_
