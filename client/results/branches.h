// A Maxwell matrix M as a circuit. The branch between conductors i and j is -M[i][j], and that from
// i to ground is the sum of row i. M is symmetric, so a column tells as much as its row.

#ifndef CLIENT_RESULTS_BRANCHES_H_
#define CLIENT_RESULTS_BRANCHES_H_

#include <cmath>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/base/solution.h"

namespace h2bem::client {

struct Branch {
  size_t from = 0;           // The index of a conductor.
  std::optional<size_t> to;  // That of another, or none for ground.
  double value = 0;
  double error = 0;  // The estimated size of its error, or 0 without an estimate.
};

// A solution's farads or siemens, with the estimated sizes of their errors if it has those.
struct MaxwellMatrix {
  static MaxwellMatrix Farads(const SolutionInfo& solution) {
    return {solution.farads, solution.farad_errors, /*has_positive_branches=*/true};
  }
  static MaxwellMatrix Siemens(const SolutionInfo& solution) {
    return {solution.siemens, solution.siemens_errors, /*has_positive_branches=*/false};
  }

  double ErrorAt(size_t row, size_t column) const {
    return errors.empty() ? 0 : errors[row][column];
  }
  // Whether a branch of this value may as well be 0.
  bool IsBelowError(double value, double error) const {
    return error > 0 && (has_positive_branches ? value : std::abs(value)) < error;
  }

  const std::vector<std::vector<double>>& rows;
  const std::vector<std::vector<double>>& errors;
  // A negative capacitance is all error, but unequal losses can make a conductance negative.
  bool has_positive_branches;
};

// Visits each branch that the columns determine, once.
void ForEachBranch(const SolutionInfo& solution, const MaxwellMatrix& matrix,
                   absl::FunctionRef<void(const Branch&)> visit);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_BRANCHES_H_
