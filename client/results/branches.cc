#include "client/results/branches.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace h2bem::client {
namespace {

// A row's entries nearly cancel where conductors are close, and so do their errors, of which only
// the sizes are known. A finer mesh makes an entry larger, so each takes the sign of its entry.
Branch BranchToGround(const SolutionInfo& solution, const MaxwellMatrix& matrix, size_t column) {
  const size_t from = solution.ConductorOf(column);
  const bool has_whole_rows = solution.column_count() == matrix.rows.size();
  double sum = 0;
  double signed_errors = 0;
  double all_errors = 0;
  for (size_t other = 0; other < matrix.rows.size(); ++other) {
    const size_t i = has_whole_rows ? from : other;
    const size_t j = has_whole_rows ? other : column;
    sum += matrix.rows[i][j];
    signed_errors += std::copysign(matrix.ErrorAt(i, j), matrix.rows[i][j]);
    all_errors += matrix.ErrorAt(i, j);
  }
  // The solution's estimate covers this sum too, unless the conductor is shielded.
  const double promised = solution.summary.estimated_error.value_or(0) * std::abs(sum);
  return {from, std::nullopt, sum,
          std::min(std::max(std::abs(signed_errors), promised), all_errors)};
}

}  // namespace

void ForEachBranch(const SolutionInfo& solution, const MaxwellMatrix& matrix,
                   absl::FunctionRef<void(const Branch&)> visit) {
  const std::vector<std::vector<double>>& rows = matrix.rows;
  if (rows.empty()) return;
  const size_t columns = solution.column_count();
  std::vector<std::optional<size_t>> column_of(rows.size());
  for (size_t column = 0; column < columns; ++column)
    column_of[solution.ConductorOf(column)] = column;
  for (size_t column = 0; column < columns; ++column) {
    const size_t from = solution.ConductorOf(column);
    visit(BranchToGround(solution, matrix, column));
    for (size_t to = 0; to < rows.size(); ++to) {
      const std::optional<size_t> other = column_of[to];
      if (!other) {
        visit({from, to, -rows[to][column], matrix.ErrorAt(to, column)});
      } else if (*other > column) {
        visit({from, to, -std::midpoint(rows[to][column], rows[from][*other]),
               std::midpoint(matrix.ErrorAt(to, column), matrix.ErrorAt(from, *other))});
      }
    }
  }
}

}  // namespace h2bem::client
