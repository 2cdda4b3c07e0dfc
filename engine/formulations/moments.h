// Boundary data and incident waves, tested with the functions of P0 and of P1.

#ifndef ENGINE_FORMULATIONS_MOMENTS_H_
#define ENGINE_FORMULATIONS_MOMENTS_H_

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

// Both have a column for each load.
struct Moments {
  MultiVector constant;
  MultiVector linear;
};

// The problem must be valid. INVALID_ARGUMENT says where a function is not finite.
absl::StatusOr<Moments> DataMoments(const Boundary& boundary, const Problem& problem,
                                    Scalar wavenumber, const Progress& progress);

// It tests the incident waves' values for kDirichlet, and their normal derivatives for kNeumann.
absl::StatusOr<Moments> IncidentMoments(const Boundary& boundary, const Problem& problem,
                                        Scalar wavenumber, Condition trace,
                                        const Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_MOMENTS_H_
