#ifndef ENGINE_POTENTIALS_SURFACE_DERIVATIVE_H_
#define ENGINE_POTENTIALS_SURFACE_DERIVATIVE_H_

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/solution.h"

namespace h2bem {

// The normal derivative of the solution's field just off each triangle's centroid, on the side
// where its problem is posed. It serves a formulation whose unknown has no physical meaning.
absl::StatusOr<MultiVector> NormalDerivatives(const Boundary& boundary, const Solution& solution,
                                              Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_POTENTIALS_SURFACE_DERIVATIVE_H_
