#include "engine/adapt/error_estimate.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/adapt/first_mesh.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/base/stopwatch.h"
#include "engine/mesh/refine/split.h"

namespace h2bem {
namespace {

constexpr double kLeastErrorToWarnOf = 0.01;

std::string WarningOfError(const SolveSetting& setting, double error) {
  std::string text =
      absl::StrFormat("The answer's estimated error is %.2g%%.", std::min(100 * error, 99.0));
  const SolverOptions& options = setting.options();
  if (std::max(options.tolerance.value_or(0), options.residual.value_or(0)) > error / 4)
    absl::StrAppend(&text, " A lower tolerance and residual may reduce it.");
  const double wavenumber = std::abs(setting.wavenumber().real());
  const MeshReport& report = setting.boundary().checked().report;
  if (wavenumber > report.highest_wavenumber()) {
    absl::StrAppendFormat(&text,
                          " This frequency needs edges of at most %.3g, and the longest is %.3g.",
                          std::numbers::pi / (3 * wavenumber), report.longest_edge);
  }
  if (!options.accuracy)
    absl::StrAppend(&text,
                    " To have the mesh refined, give --accuracy=1e-3, or accuracy=1e-3 in Python.");
  return text;
}

// An estimate is not worth the loss of anything that a client would have to send again.
bool HasRoomToSpare(int64_t bytes) {
  return bytes < kMemoryMargin / 4 || MakeRoom(bytes, Sacrifice::kRecoverable);
}

absl::Status NoRoom() {
  return absl::ResourceExhaustedError("there is too little memory for a finer mesh");
}

std::string WarningOfNoEstimate(const absl::Status& cause) {
  return absl::StrCat("The error was not estimated: ", cause.message(), ".");
}

// `data_bytes` are the first plan's.
absl::Status RunFinerSolve(const LevelSolver& solver, FinerSolve second, int64_t data_bytes,
                           LevelPair& pair) {
  const SolveSummary& first = pair.coarse.solution.summary;
  if (!first.krylov.converged) return absl::FailedPreconditionError("the solve did not converge");
  const double growth = static_cast<double>(second.mesh.size()) / pair.coarse.mesh.size();
  if (!HasRoomToSpare(std::llround(growth * static_cast<double>(first.bytes + data_bytes)) +
                      LevelBytes(solver.question(), second.mesh.size())))
    return NoRoom();
  H2BEM_ASSIGN_OR_RETURN(pair.fine,
                         solver.On(std::move(second.mesh), second.options, &pair.coarse));
  if (!pair.fine.solution.summary.krylov.converged)
    return absl::FailedPreconditionError("the solve on a finer mesh did not converge");
  return solver.Compare(pair);
}

}  // namespace

FinerSolve PlanFinerSolve(const BaseSurface& base, const Question& question,
                          const SolveSetting& setting, const Progress& progress) {
  SolverOptions options = setting.options();
  options.tolerance = options.residual = std::nullopt;
  options.usual_tolerance = DefaultTolerance(setting.boundary(), setting.wavenumber(),
                                             ImageCount(SurroundingsOf(question).mirrors.symmetry));
  Subdivision mesh = MeshForFootprints(base, question, progress);
  if (base.start().size() <= kMostTrianglesToQuarter)
    return {Quartered(std::move(mesh)), options, kRemovedByQuartering};
  return {Halved(std::move(mesh)), options, kRemovedByHalving};
}

absl::StatusOr<Solution> SolveAndEstimate(const LevelSolver& solver, SystemPlan plan,
                                          Progress& progress) {
  const int64_t data_bytes = plan.data_bytes;
  // The first solve must leave a copy of its solution.
  if (!HasRoomToSpare(data_bytes + LevelBytes(solver.question(), solver.base().start().size()))) {
    plan.setting.Warn(WarningOfNoEstimate(NoRoom()));
    return solver.Alone(std::move(plan));
  }
  const SolveSetting setting = plan.setting;
  LevelPair pair;
  H2BEM_ASSIGN_OR_RETURN(pair.coarse, solver.OnUsersMesh(std::move(plan)));
  Stopwatch stopwatch;
  progress.Report({{}, /*is_estimating=*/true});
  FinerSolve second = PlanFinerSolve(solver.base(), solver.question(), setting, progress);
  const PartsRemoved removed = second.removed;
  const absl::Status status = RunFinerSolve(solver, std::move(second), data_bytes, pair);
  H2BEM_RETURN_IF_ERROR(progress.status());
  const double error = std::max(removed.ErrorOverDifference(pair.shares.spanning) * pair.change,
                                kHiddenPartOfTolerance * pair.coarse.solution.summary.tolerance);
  Solution solution = status.ok() ? solver.Deliver(std::move(pair), /*is_fine=*/false, error)
                                  : std::move(pair.coarse.solution);
  SolveSummary& summary = solution.summary;
  if (status.ok() && error > kLeastErrorToWarnOf)
    summary.warnings.push_back(WarningOfError(setting, error));
  if (!status.ok() && summary.krylov.converged)
    summary.warnings.push_back(WarningOfNoEstimate(status));
  summary.error.seconds = stopwatch.Lap();
  return solution;
}

}  // namespace h2bem
