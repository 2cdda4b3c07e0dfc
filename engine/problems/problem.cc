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

}  // namespace h2bem
