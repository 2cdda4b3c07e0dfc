// Each face of a problem's surface must bound the medium. One that lies within a body, or on
// another face, does not, and no formulation can leave it out.

#ifndef ENGINE_PROBLEMS_BURIED_FACES_H_
#define ENGINE_PROBLEMS_BURIED_FACES_H_

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// INVALID_ARGUMENT names the place. A few triangles that graze each other, as in a scan, pass.
absl::Status CheckNoBuriedFaces(const Boundary& boundary, Condition condition);

// Returns a warning if a boundary that has passed has such triangles.
std::optional<std::string> GrazingWarning(const Boundary& boundary);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_BURIED_FACES_H_
