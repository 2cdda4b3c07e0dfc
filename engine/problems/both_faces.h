// An open surface has the medium on both its faces. Neumann data move both alike, so that one
// pushes while the other pulls, and in the bass their sound cancels.

#ifndef ENGINE_PROBLEMS_BOTH_FACES_H_
#define ENGINE_PROBLEMS_BOTH_FACES_H_

#include <optional>
#include <string>

#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// If the problem's data, which `t` has by triangle, are not 0 on an open surface. It names that
// surface's holes.
std::optional<std::string> BothFacesWarning(const Boundary& boundary, const Problem& problem,
                                            const Block& t);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_BOTH_FACES_H_
