#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_join.h"
#include "client/base/field_path.h"
#include "client/base/status_macros.h"
#include "client/cli/commands/commands.h"
#include "client/cli/commands/loads.h"
#include "client/cli/commands/servers.h"
#include "client/cli/commands/solve_results.h"
#include "client/cli/commands/steps.h"
#include "client/cli/flags/field_flags.h"
#include "client/cli/report/progress_bar.h"
#include "client/cli/report/say.h"

namespace h2bem::client {
namespace {

// --unit converts the mesh and nothing else, so this warns of points that seem to be in that unit.
void WarnOfUnconvertedPoints(const Arguments& arguments, const MeshInfo& mesh,
                             std::vector<Point> points) {
  constexpr double kFar = 100;
  if (arguments.mesh.metres_per_unit == 1) return;
  points.insert(points.end(), arguments.solve.medium_points.begin(),
                arguments.solve.medium_points.end());
  for (const Wave& wave : arguments.solve.incident) {
    if (const auto* source = std::get_if<PointSource>(&wave)) points.push_back(source->position);
  }
  const auto from_corner = [&](const Point& point) {
    const Point& low = mesh.bounds.low;
    return std::hypot(point[0] - low[0], point[1] - low[1], point[2] - low[2]);
  };
  const double size = from_corner(mesh.bounds.high);
  if (std::ranges::none_of(points,
                           [&](const Point& point) { return from_corner(point) > kFar * size; }))
    return;
  Warn(
      absl::StrFormat("A point lies over %g sizes away from the mesh, which is %.3g m across. "
                      "Points are in metres, whatever --unit is.",
                      kFar, size));
}

// The flag behind the data that a path blames, or all of them if it blames a whole load.
std::string FlagOfData(const std::string& path, const std::vector<std::string>& data_flags) {
  for (size_t i = 0; i < data_flags.size(); ++i) {
    if (absl::StrContains(path, absl::StrCat(".data[", i, "]"))) return data_flags[i];
  }
  const std::set<std::string> flags(data_flags.begin(), data_flags.end());
  return flags.empty() ? "--neumann" : absl::StrJoin(flags, " or ");
}

absl::Status InUsersTerms(const absl::Status& status, const SolveArguments& solve,
                          const std::vector<std::string>& data_flags) {
  std::vector<FieldFlag> given = solve.fields;
  given.push_back({FlagOfData(FieldPathOf(status), data_flags), "problem.loads[]", ""});
  return InTermsOfFlags(status, given);
}

// Calls `attempt`, and again without the answer if the server refuses a place in that. Its index
// there is that of the sample, whereas the evaluation will name the place as the user counts it.
template <class Spec, class Attempt>
absl::Status DespiteBadAnswer(Spec& spec, const Attempt& attempt) {
  absl::Status status = attempt();
  if constexpr (std::is_same_v<Spec, ProblemSpec>) {
    if (FieldPathOf(status).starts_with("answer")) {
      spec.answer = {};
      status = attempt();
    }
  }
  return status;
}

// The calls in which a solve and a capacitance differ.
template <class Spec>
struct Calls {
  absl::StatusOr<MemoryEstimate> (Client::*estimate)(const Spec&, const CallOptions&) const;
  absl::StatusOr<JobInfo> (Client::*detach)(const Spec&, const CallOptions&) const;
  std::function<absl::Status(const MeshWork&, const ServedMesh&, const Spec&, const JobObserver&,
                             const Replicas::SolutionTaker&)>
      solve;
  const std::optional<Interpolation>* interpolation = nullptr;  // It is read after `solve`.
};

// `spec` gets its mesh and its options here.
template <class Spec>
absl::StatusOr<Report> Run(const Arguments& arguments, const std::stop_token& stop, bool has_loads,
                           const std::vector<std::string>& data_flags, Spec spec,
                           const Calls<Spec>& calls) {
  CLIENT_ASSIGN_OR_RETURN(SolveResults results, SolveResults::Start(arguments, stop, has_loads));
  CLIENT_ASSIGN_OR_RETURN(const MeshWork work, MeshWork::Open(arguments, stop));
  Report report;
  CLIENT_ASSIGN_OR_RETURN(const ServedMesh mesh, work.Place(report));
  WarnOfUnconvertedPoints(arguments, mesh.info, results.points());
  spec.mesh = mesh.info.name;
  spec.options = arguments.solve.options;
  spec.options.device = arguments.spec.device;
  spec.more_fields = FieldsText(arguments.solve.fields);
  spec.field_points = results.most_places();
  if constexpr (std::is_same_v<Spec, ProblemSpec>) {
    if (!arguments.dry_run && (!spec.options.no_estimate || spec.adaptive))
      spec.answer = results.answer();
  }

  const auto start_only = [&](auto call, auto& answer) -> absl::StatusOr<Report> {
    const auto result = (mesh.client.*call)(spec, {.stop = stop});
    CLIENT_RETURN_IF_ERROR(InUsersTerms(result.status(), arguments.solve, data_flags));
    answer = *result;
    return report;
  };
  if (arguments.dry_run && spec.options.accuracy) {
    Warn(
        "this is the memory of the refinement's first round. Later ones take what is free, and end "
        "with the best answer if that is too little");
  }
  if (arguments.dry_run) return start_only(calls.estimate, report.estimate);
  if (arguments.detach) return start_only(calls.detach, report.job);

  CLIENT_RETURN_IF_ERROR(PrintUnusableGpus(mesh.client, arguments, stop));
  ProgressBar bar;
  const auto take = [&](const Client& client, const SolutionInfo& solution) {
    // An adaptive sweep's job has shown its rounds under another name.
    if (!arguments.solve.problem.adaptive) bar.ShowRounds(solution.name, solution.summary.rounds);
    bar.Clear();
    absl::Status status = results.Take(client, solution, report);
    // Delete it even after an interruption. If that fails, the solution expires on the server.
    client.RetryingFor(std::chrono::seconds(0))
        .DeleteSolution(solution.name, {.timeout = std::chrono::seconds(10)})
        .IgnoreError();
    return status;
  };
  const absl::Status solved =
      DespiteBadAnswer(spec, [&] { return calls.solve(work, mesh, spec, bar.Observer(), take); });
  bar.Clear();
  if (!solved.ok())
    return results.WriteDespite(InUsersTerms(solved, arguments.solve, data_flags), report);
  if (calls.interpolation != nullptr && *calls.interpolation)
    CLIENT_RETURN_IF_ERROR(results.Interpolate(**calls.interpolation, report));
  CLIENT_RETURN_IF_ERROR(results.Write(report));
  return report;
}

}  // namespace

absl::StatusOr<Report> RunSolve(const Arguments& arguments, const std::stop_token& stop) {
  CLIENT_ASSIGN_OR_RETURN(Loads loads, MakeLoads(arguments.solve));
  ProblemSpec problem = arguments.solve.problem;
  const bool has_only_dirichlet = !arguments.solve.dirichlet.empty() && !arguments.solve.has_flux();
  problem.condition = has_only_dirichlet ? Condition::kDirichlet : Condition::kNeumann;
  CLIENT_ASSIGN_OR_RETURN(problem.impedances, MakeImpedances(arguments.solve));
  problem.loads = std::move(loads.loads);
  problem.detached = arguments.detach;
  std::optional<Interpolation> interpolation;
  const auto solve = [&](const MeshWork& work, const ServedMesh& mesh, const ProblemSpec& spec,
                         const JobObserver& observer,
                         const Replicas::SolutionTaker& take) -> absl::Status {
    const CallOptions call = {.stop = stop};
    if (!spec.adaptive)
      return work.replicas().Solve(work.source(), arguments.mesh, spec, observer, take, call);
    // Each step depends on all before it, so one replica takes them all.
    const auto take_step = [&](const SolutionInfo& step) { return take(mesh.client, step); };
    CLIENT_ASSIGN_OR_RETURN(SweepInfo sweep,
                            mesh.client.SolveSweep(spec, observer, take_step, call));
    interpolation = std::move(sweep.interpolation);
    return absl::OkStatus();
  };
  return Run(arguments, stop, loads.has_axis, loads.data_flags, std::move(problem),
             {&Client::EstimateSolve, &Client::SolveDetached, solve, &interpolation});
}

absl::StatusOr<Report> RunCapacitance(const Arguments& arguments, const std::stop_token& stop) {
  const auto solve = [&](const MeshWork& work, const ServedMesh& /*mesh*/,
                         const CapacitanceSpec& spec, const JobObserver& observer,
                         const Replicas::SolutionTaker& take) {
    const CallOptions call = {.stop = stop};
    const auto attempt = [&](const Client& client) -> absl::Status {
      CLIENT_RETURN_IF_ERROR(
          client.EnsureMesh(spec.mesh, work.source(), arguments.mesh, call).status());
      CLIENT_ASSIGN_OR_RETURN(const SolutionInfo solution,
                              client.ComputeCapacitance(spec, observer, call));
      return take(client, solution);
    };
    return work.replicas().Run(Replicas::KeyOf(work.source(), arguments.mesh), attempt, call);
  };
  return Run(arguments, stop, /*has_loads=*/true, /*data_flags=*/{}, CapacitanceSpec(),
             {&Client::EstimateCapacitance, &Client::ComputeCapacitanceDetached, solve});
}

}  // namespace h2bem::client
