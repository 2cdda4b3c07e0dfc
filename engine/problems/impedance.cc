#include "engine/formulations/impedance.h"

#include <utility>
#include <vector>

#include "engine/base/status_macros.h"
#include "engine/problems/groups.h"

namespace h2bem {

absl::StatusOr<std::optional<SparseOperator>> Admittance(const Problem& problem,
                                                         const SolveSetting& setting) {
  if (problem.impedances.empty()) return std::nullopt;
  H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> owners,
                         AssignItems(setting.boundary().checked(), problem.impedances, ""));
  std::vector<Scalar> admittances(owners.size());
  for (size_t i = 0; i < owners.size(); ++i) {
    if (owners[i] == kNoGroup) continue;
    admittances[i] =
        Scalar(0, setting.sigma()) * setting.wavenumber() / problem.impedances[owners[i]].value;
  }
  return Diagonal(std::move(admittances));
}

}  // namespace h2bem
