// Nothing in the description of a Problem may be ignored in silence.

#ifndef ENGINE_PROBLEMS_REGIONS_DOMAIN_CHECKS_H_
#define ENGINE_PROBLEMS_REGIONS_DOMAIN_CHECKS_H_

#include "absl/status/status.h"
#include "engine/problems/regions/domain.h"
#include "engine/problems/regions/stated_conditions.h"

namespace h2bem {

// Refuses triangles and data that have no effect, unless that is plainly meant, as for the sole of
// a body on the floor. Adds warnings on what is left out, and on rims that may be holes.
absl::Status CheckDomain(const Boundary& boundary, const Problem& problem,
                         const StatedConditions& stated, Domain& domain);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_DOMAIN_CHECKS_H_
