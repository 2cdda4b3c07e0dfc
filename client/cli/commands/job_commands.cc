// Waiting for a job that somebody else has started.

#include <string>
#include <utility>

#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/solve_results.h"
#include "client/cli/report/progress_bar.h"

namespace h2bem::client {
namespace {

// Gives the report the job and what it has made. Fails if the job does.
absl::Status WatchWithProgress(const Client& client, const std::string& job_name,
                               const std::stop_token& stop, Report& report) {
  ProgressBar bar;
  CLIENT_ASSIGN_OR_RETURN(report.job, client.WatchJob(job_name, bar.Observer(), {.stop = stop}));
  report.assembled = report.job->assembled_operator;
  if (report.job->solution) report.solutions = {*report.job->solution};
  return About(job_name, report.job->error);
}

}  // namespace

absl::StatusOr<Report> RunWatch(const Arguments& arguments, const std::stop_token& stop) {
  const std::string& name = arguments.names.front();
  Report report;
  CLIENT_ASSIGN_OR_RETURN(const Client client, ReachHolder(arguments, name, stop, report));
  CLIENT_RETURN_IF_ERROR(WatchWithProgress(client, name, stop, report));
  return report;
}

absl::StatusOr<Report> RunFetch(const Arguments& arguments, const std::stop_token& stop) {
  std::string name = arguments.names.front();
  Report report;
  CLIENT_ASSIGN_OR_RETURN(const Client client, ReachHolder(arguments, name, stop, report));
  if (name.starts_with("jobs/")) {
    CLIENT_RETURN_IF_ERROR(WatchWithProgress(client, name, stop, report));
    report.solutions.clear();
    name = report.job->target;
  }
  if (!name.starts_with("solutions/")) {
    return absl::InvalidArgumentError(name + " is no solution; h2bem fetch takes that of a solve");
  }
  CLIENT_ASSIGN_OR_RETURN(SolutionInfo solution, client.DescribeSolution(name, {.stop = stop}));
  // Watching the job has downloaded a large matrix already.
  if (solution.needs_download && report.job && report.job->solution)
    solution = *std::exchange(report.job->solution, std::nullopt);
  CLIENT_RETURN_IF_ERROR(client.DownloadCapacitance(solution, {.stop = stop}));
  if (!arguments.solve.spice.empty() && solution.conductors.empty()) {
    return absl::InvalidArgumentError("--spice requires the solution of a capacitance");
  }
  if (!arguments.solve.refined.empty() && !solution.summary.accuracy) {
    return absl::InvalidArgumentError("--refined requires a job with --accuracy");
  }
  if (!arguments.solve.level.empty() && solution.wavenumber.real() == 0) {
    return absl::InvalidArgumentError("--level requires a solve with --frequency");
  }
  const bool has_loads = solution.loads > 1 || !solution.conductors.empty();
  CLIENT_ASSIGN_OR_RETURN(SolveResults results, SolveResults::Start(arguments, stop, has_loads));
  CLIENT_RETURN_IF_ERROR(results.Take(client, solution, report));
  CLIENT_RETURN_IF_ERROR(results.Write(report));
  return report;
}

}  // namespace h2bem::client
