#include "client/cli/commands/solve_results.h"

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/interpolated.h"
#include "client/cli/report/report_text.h"
#include "client/cli/report/say.h"
#include "client/cli/report/solve_summary.h"

namespace h2bem::client {

absl::StatusOr<SolveResults> SolveResults::Start(const Arguments& arguments,
                                                 const std::stop_token& stop, bool has_loads) {
  CLIENT_ASSIGN_OR_RETURN(Collected collected, StartCollecting(arguments, has_loads));
  CLIENT_ASSIGN_OR_RETURN(SolveFiles files, SolveFiles::Create(arguments));
  return SolveResults(arguments, stop, std::move(collected), std::move(files));
}

void SolveResults::WarnOnce(const std::string& warning) {
  // An adaptive sweep seeks out resonances, and would say the same of each in other numbers.
  std::string kind = warning;
  if (arguments_.solve.problem.adaptive)
    std::erase_if(kind, [](char c) { return absl::ascii_isdigit(c) || c == '.'; });
  if (warned_.insert(kind).second) Warn(warning);
}

absl::Status SolveResults::Take(const Client& client, const SolutionInfo& solution,
                                Report& report) {
  for (const std::string& warning : solution.summary.warnings) WarnOnce(warning);
  CLIENT_RETURN_IF_ERROR(Collect(client, solution, arguments_, stop_, collected_));
  report.has_frequencies = !arguments_.solve.problem.frequencies.empty();
  report.solutions.push_back(solution);
  if (arguments_.solve.is_sweep()) {
    AddLevels(collected_);
    // The cause may pass, and the last write will fail if it does not.
    if (const absl::Status updated = files_.Update(collected_, report); !updated.ok())
      WarnOnce(absl::StrCat("A file is behind the sweep: ", updated.message(), "."));
    Say(DescribeStep(solution, report.has_frequencies));
  }
  if (!arguments_.server.empty()) {
    servers_.insert(client.address());
    report.server = absl::StrJoin(servers_, ",");
  }
  return absl::OkStatus();
}

absl::Status SolveResults::Interpolate(const Interpolation& interpolation, Report& report) {
  for (const std::string& warning : interpolation.warnings) Warn(warning);
  CLIENT_RETURN_IF_ERROR(client::Interpolate(interpolation, arguments_.solve.problem, collected_));
  std::ranges::sort(report.solutions, {}, &SolutionInfo::frequency);
  report.adaptive = {interpolation, collected_.surface.axes};
  return absl::OkStatus();
}

absl::Status SolveResults::WriteDespite(const absl::Status& failure, Report& report) {
  if (!arguments_.solve.is_sweep() || collected_.steps == 0) return failure;
  if (const absl::Status status = files_.Write(collected_, {}, report); !status.ok())
    Warn(absl::StrCat(status.message(), "."));
  if (!report.written.empty()) {
    Say(absl::StrCat("notice: The sweep ended after ",
                     Counted(static_cast<int64_t>(collected_.steps), "step"),
                     ", and its files have what was finished."));
  }
  return failure;
}

absl::Status SolveResults::Write(Report& report) {
  AddLevels(collected_);
  if (!arguments_.solve.points.empty()) {
    report.points = {std::ssize(points()), collected_.points_without_value};
  }
  return files_.Write(collected_, stop_, report);
}

}  // namespace h2bem::client
