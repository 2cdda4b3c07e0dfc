#ifndef ENGINE_PROBLEMS_CONTACTS_H_
#define ENGINE_PROBLEMS_CONTACTS_H_

#include "absl/status/status.h"
#include "engine/problems/conductors.h"

namespace h2bem {

// INVALID_ARGUMENT names two conductors that touch, and the place.
absl::Status CheckApart(const Boundary& boundary, const Conductors& conductors);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_CONTACTS_H_
