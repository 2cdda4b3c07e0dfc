// Waiting for a job that somebody else has started.

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/interpolated.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/solve_results.h"
#include "client/cli/report/progress_bar.h"
#include "client/cli/report/say.h"

namespace h2bem::client {
namespace {

// Gives the report the job and what it has made. Fails if the job does.
absl::Status WatchWithProgress(const Client& client, const std::string& job_name,
                               const std::stop_token& stop, Report& report) {
  ProgressBar bar;
  CLIENT_ASSIGN_OR_RETURN(report.job, client.WatchJob(job_name, bar.Observer(), {.stop = stop}));
  report.assembled = report.job->assembled_operator;
  if (report.job->solution) report.solutions = {*report.job->solution};
  if (const auto& sweep = report.job->sweep; sweep && sweep->interpolation) {
    for (const std::string& warning : sweep->interpolation->warnings) Warn(warning);
    report.adaptive = {*sweep->interpolation, {}};
    report.has_frequencies = !sweep->frequencies.empty();
  }
  return About(job_name, report.job->error);
}

bool NamesSteps(const Arguments& arguments) {
  const ProblemSpec& problem = arguments.solve.problem;
  return !problem.frequencies.empty() || !problem.wavenumbers.empty();
}

absl::Status CheckFlagsFit(const SolveArguments& solve, const SolutionInfo& solution,
                           bool has_waves) {
  if (!solve.spice.empty() && solution.conductors.empty())
    return absl::InvalidArgumentError("--spice requires the solution of a capacitance");
  if (!solve.refined.empty() && !solution.summary.accuracy)
    return absl::InvalidArgumentError("--refined requires a job with --accuracy");
  if (!solve.level.empty() && !has_waves)
    return absl::InvalidArgumentError("--level requires a solve with --frequency");
  return absl::OkStatus();
}

// Writes each step as it ends. `arguments` gets the sweep's steps, unless it names others.
absl::Status FetchSweep(const Client& client, const std::string& job_name, const SweepInfo& sweep,
                        Arguments arguments, const std::stop_token& stop, Report& report) {
  ProblemSpec& problem = arguments.solve.problem;
  if (NamesSteps(arguments)) {
    CLIENT_RETURN_IF_ERROR(CheckWithinSweep(problem, sweep));
  } else {
    problem.frequencies = sweep.frequencies;
    problem.wavenumbers = sweep.wavenumbers;
  }
  if (sweep.is_adaptive) problem.adaptive.emplace();
  if (sweep.is_adaptive && !arguments.solve.refined.empty())
    return absl::InvalidArgumentError(
        "--refined takes one solution of an adaptive sweep, not its job");
  const bool has_waves =
      std::ranges::any_of(sweep.frequencies, [](double hertz) { return hertz != 0; }) ||
      std::ranges::any_of(sweep.wavenumbers, [](auto each) { return each.real() != 0; });

  ProgressBar bar;
  // Only a solution tells how many loads there are.
  std::optional<SolveResults> results;
  const auto take = [&](const SolutionInfo& solution) -> absl::Status {
    bar.Clear();
    if (!results) {
      CLIENT_RETURN_IF_ERROR(CheckFlagsFit(arguments.solve, solution, has_waves));
      CLIENT_ASSIGN_OR_RETURN(SolveResults started,
                              SolveResults::Start(arguments, stop, solution.loads > 1));
      results.emplace(std::move(started));
    }
    return results->Take(client, solution, report);
  };
  const absl::StatusOr<JobInfo> job =
      client.WatchSweep(job_name, bar.Observer(), take, {.stop = stop});
  bar.Clear();
  const absl::Status status = job.ok() ? About(job_name, job->error) : job.status();
  if (!results) return status.ok() ? absl::InternalError("the sweep has no solution") : status;
  if (!status.ok()) return results->WriteDespite(status, report);
  report.job = *job;
  if (job->sweep && job->sweep->interpolation)
    CLIENT_RETURN_IF_ERROR(results->Interpolate(*job->sweep->interpolation, report));
  return results->Write(report);
}

// These flags passed the first check, since the job might have been a sweep.
absl::Status CheckFlagsOfOneStep(const Arguments& arguments) {
  const SolveArguments& solve = arguments.solve;
  if (NamesSteps(arguments))
    return absl::InvalidArgumentError("--frequency and --wavenumber require an adaptive sweep");
  if (solve.Draws(PlotKind::kSweep))
    return absl::InvalidArgumentError("a sweep's --plot requires the job of a sweep");
  return absl::OkStatus();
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
    CLIENT_ASSIGN_OR_RETURN(const JobInfo job, client.GetJob(name, {.stop = stop}));
    if (job.sweep) {
      CLIENT_RETURN_IF_ERROR(FetchSweep(client, name, *job.sweep, arguments, stop, report));
      return report;
    }
  }
  CLIENT_RETURN_IF_ERROR(CheckFlagsOfOneStep(arguments));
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
  CLIENT_RETURN_IF_ERROR(CheckFlagsFit(arguments.solve, solution, solution.wavenumber.real() != 0));
  const bool has_loads = solution.loads > 1 || !solution.conductors.empty();
  CLIENT_ASSIGN_OR_RETURN(SolveResults results, SolveResults::Start(arguments, stop, has_loads));
  CLIENT_RETURN_IF_ERROR(results.Take(client, solution, report));
  CLIENT_RETURN_IF_ERROR(results.Write(report));
  return report;
}

}  // namespace h2bem::client
