#include "client/cli/report/report.h"

#include <algorithm>
#include <span>

namespace h2bem::client {

SolveSummary Overall(const std::vector<SolutionInfo>& solutions) {
  SolveSummary all = solutions.back().summary;
  for (const SolutionInfo& solution : std::span(solutions).first(solutions.size() - 1)) {
    const SolveSummary& one = solution.summary;
    all.converged = all.converged && one.converged;
    all.iterations = std::max(all.iterations, one.iterations);
    all.residual = std::max(all.residual, one.residual);
    all.target_residual = std::max(all.target_residual, one.target_residual);
    all.tolerance = std::max(all.tolerance, one.tolerance);
    all.setup_seconds += one.setup_seconds;
    all.solve_seconds += one.solve_seconds;
    all.bytes = std::max(all.bytes, one.bytes);
    all.estimated_error = std::max(all.estimated_error, one.estimated_error);
    all.estimate_seconds += one.estimate_seconds;
    all.accuracy_missed = all.accuracy_missed || one.accuracy_missed;
    for (const std::string& warning : one.warnings) {
      if (std::ranges::count(all.warnings, warning) == 0) all.warnings.push_back(warning);
    }
  }
  return all;
}

}  // namespace h2bem::client
