#include "engine/problems/problem.h"

#include <cstddef>
#include <vector>

namespace h2bem {

absl::StatusOr<std::vector<Scalar>> SumAdmittances(const Boundary& boundary, const Problem& problem,
                                                   Scalar wavenumber) {
  std::vector<Scalar> sums(problem.walls.empty() ? 0 : boundary.areas().size());
  for (const auto& wall : problem.walls) {
    H2BEM_ASSIGN_OR_RETURN(const std::vector<Scalar> admittances,
                           wall->Admittances(boundary, problem.Hertz(wavenumber)));
    for (size_t i = 0; i < sums.size(); ++i) sums[i] += admittances[i];
  }
  return sums;
}

absl::Status SolverOptions::CheckRanges() const {
  H2BEM_RETURN_IF_ERROR(CheckRange("options.tolerance", tolerance, 1e-8, 1e-2));
  H2BEM_RETURN_IF_ERROR(CheckRange("options.residual", residual, 1e-14, 0.1));
  H2BEM_RETURN_IF_ERROR(CheckRange<int>("options.max_iterations", max_iterations, 1, 100'000));
  H2BEM_RETURN_IF_ERROR(CheckRange("options.accuracy", accuracy, 1e-5, 0.1));
  H2BEM_RETURN_IF_ERROR(CheckRange("options.smooth_angle", smooth_angle, 1.0, 80.0));
  if (max_refined_triangles.value_or(1) < 1) {
    return FieldError("options.max_refined_triangles", " is ", *max_refined_triangles,
                      ", but must be positive");
  }
  if (!accuracy) {
    if (!max_refined_triangles) return absl::OkStatus();
    return FieldError("options.max_refined_triangles",
                      " is given, but only an accuracy makes the mesh finer");
  }
  if (no_estimate)
    return FieldError("options.no_estimate", " is set, but an accuracy needs the estimate");
  for (const auto& [field, value] :
       {std::pair("options.tolerance", tolerance), std::pair("options.residual", residual)}) {
    if (value.value_or(0) <= *accuracy) continue;
    return FieldError(field, " is ", *value, ", but must be at most the accuracy, ", *accuracy,
                      ". Leave it out to have it chosen");
  }
  return absl::OkStatus();
}

}  // namespace h2bem
