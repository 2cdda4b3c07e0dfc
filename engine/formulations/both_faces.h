// An open surface has the medium on both its faces. Neumann data move both alike, so that one
// pushes while the other pulls, and in the bass their sound cancels.

#ifndef ENGINE_FORMULATIONS_BOTH_FACES_H_
#define ENGINE_FORMULATIONS_BOTH_FACES_H_

#include <optional>
#include <string>

#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// There is a warning if the problem's data, which `t` has for each triangle, are not 0 on an open
// surface. It names that surface's holes.
std::optional<std::string> BothFacesWarning(const Boundary& boundary, const Problem& problem,
                                            const MultiVector& t);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_BOTH_FACES_H_
