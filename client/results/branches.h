// A Maxwell matrix M as a circuit. The branch between conductors i and j is -M[i][j], and that from
// i to ground is the sum of row i. M is symmetric, so a column tells as much as its row.

#ifndef CLIENT_RESULTS_BRANCHES_H_
#define CLIENT_RESULTS_BRANCHES_H_

#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "client/base/solution.h"

namespace h2bem::client {

struct Branch {
  size_t from = 0;           // The index of a conductor.
  std::optional<size_t> to;  // That of another, or none for ground.
  double value = 0;
};

// Visits each branch that the columns determine, once. `rows` are the solution's farads or siemens.
void ForEachBranch(const SolutionInfo& solution, const std::vector<std::vector<double>>& rows,
                   absl::FunctionRef<void(const Branch&)> visit);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_BRANCHES_H_
