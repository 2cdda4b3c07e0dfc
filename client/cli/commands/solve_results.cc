#include "client/cli/commands/solve_results.h"

#include "absl/strings/str_join.h"
#include "client/base/status_macros.h"
#include "client/cli/report/say.h"
#include "client/cli/report/solve_summary.h"

namespace h2bem::client {

absl::StatusOr<SolveResults> SolveResults::Start(const Arguments& arguments,
                                                 const std::stop_token& stop, bool has_loads) {
  CLIENT_ASSIGN_OR_RETURN(Collected collected, StartCollecting(arguments, has_loads));
  CLIENT_ASSIGN_OR_RETURN(SolveFiles files, SolveFiles::Create(arguments));
  return SolveResults(arguments, stop, std::move(collected), std::move(files));
}

absl::Status SolveResults::Take(const Client& client, const SolutionInfo& solution,
                                Report& report) {
  for (const std::string& warning : solution.summary.warnings) {
    if (warned_.insert(warning).second) Warn(warning);
  }
  CLIENT_RETURN_IF_ERROR(Collect(client, solution, arguments_, stop_, collected_));
  report.has_frequencies = !arguments_.solve.problem.frequencies.empty();
  if (arguments_.solve.is_sweep()) Say(DescribeStep(solution, report.has_frequencies));
  report.solutions.push_back(solution);
  if (!arguments_.server.empty()) {
    servers_.insert(client.address());
    report.server = absl::StrJoin(servers_, ",");
  }
  return absl::OkStatus();
}

absl::Status SolveResults::Write(Report& report) {
  AddLevels(collected_);
  if (!arguments_.solve.points.empty()) {
    report.points = {std::ssize(points()), collected_.points_without_value};
  }
  return files_.Write(collected_, stop_, report);
}

}  // namespace h2bem::client
