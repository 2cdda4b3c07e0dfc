#include "client/results/branches.h"

#include <numeric>

namespace h2bem::client {

void ForEachBranch(const SolutionInfo& solution, const std::vector<std::vector<double>>& rows,
                   absl::FunctionRef<void(const Branch&)> visit) {
  if (rows.empty()) return;
  const size_t columns = solution.column_count();
  std::vector<std::optional<size_t>> column_of(rows.size());
  for (size_t column = 0; column < columns; ++column)
    column_of[solution.ConductorOf(column)] = column;
  for (size_t column = 0; column < columns; ++column) {
    const size_t from = solution.ConductorOf(column);
    double sum = 0;
    if (columns == rows.size()) {
      sum = std::accumulate(rows[from].begin(), rows[from].end(), 0.0);
    } else {
      for (const std::vector<double>& row : rows) sum += row[column];
    }
    visit({from, std::nullopt, sum});
    for (size_t to = 0; to < rows.size(); ++to) {
      const std::optional<size_t> other = column_of[to];
      if (!other) {
        visit({from, to, -rows[to][column]});
      } else if (*other > column) {
        visit({from, to, -std::midpoint(rows[to][column], rows[from][*other])});
      }
    }
  }
}

}  // namespace h2bem::client
