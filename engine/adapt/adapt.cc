#include "engine/adapt/adapt.h"

#include <utility>

#include "engine/adapt/error_estimate.h"
#include "engine/adapt/estimate_constants.h"
#include "engine/adapt/facets.h"
#include "engine/adapt/first_mesh.h"
#include "engine/adapt/refinement.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/refine/split.h"
#include "engine/solve/solve_memory.h"

namespace h2bem {
namespace {

Subdivision FirstMeshInMemory(const FinerQuestions& finer, const Question& question,
                              const SystemPlan& plan, const Progress& progress) {
  return FirstMesh(finer.base(), question, plan, MemoryLimit() / LowerBoundBytes(4), progress);
}

absl::StatusOr<MemoryEstimate> EstimateOn(Subdivision mesh, const FinerQuestions& finer,
                                          const Question& question, const SolverOptions& options,
                                          int64_t most_bytes_for_one_use, Progress& progress) {
  const int64_t of_level = LevelBytes(question, mesh.size());
  if (of_level > AvailableMemory() / 2)
    return MemoryEstimate{LowerBoundBytes(mesh.size()), 0, of_level, /*is_floor=*/true};
  H2BEM_ASSIGN_OR_RETURN(const auto refined, finer.MeshOf(mesh));
  H2BEM_ASSIGN_OR_RETURN(const SystemPlan plan,
                         finer.PlanOn(mesh, refined->boundary, options, progress));
  H2BEM_ASSIGN_OR_RETURN(MemoryEstimate memory,
                         EstimateMemory(plan, most_bytes_for_one_use, progress));
  memory.working_bytes += of_level;
  return memory;
}

}  // namespace

absl::StatusOr<SystemPlan> FirstPlan(const Boundary& users, const Question& question,
                                     SolverOptions options, const Progress& progress) {
  if (options.accuracy) options.usual_tolerance = kToleranceOverError * *options.accuracy;
  return Formulate(users, question, options, progress);
}

absl::StatusOr<MemoryEstimate> EstimateFirstSolve(const Question& question, const SystemPlan& plan,
                                                  int64_t most_bytes_for_one_use,
                                                  Progress& progress) {
  const SolveSetting& setting = plan.setting;
  if (setting.options().accuracy) {
    H2BEM_ASSIGN_OR_RETURN(const FinerQuestions finer,
                           FinerQuestions::Create(setting.boundary(), question, plan));
    Subdivision mesh = FirstMeshInMemory(finer, question, plan, progress);
    if (mesh.size() > finer.base().start().size())
      return EstimateOn(std::move(mesh), finer, question, setting.options(), most_bytes_for_one_use,
                        progress);
  }
  return EstimateMemory(plan, most_bytes_for_one_use, progress);
}

absl::StatusOr<int64_t> EstimateFinerBytes(const Question& question, const SystemPlan& plan,
                                           int64_t most_bytes_for_one_use, Progress& progress) {
  const SolveSetting& setting = plan.setting;
  if (setting.options().no_estimate) return 0;
  H2BEM_ASSIGN_OR_RETURN(const FinerQuestions finer,
                         FinerQuestions::Create(setting.boundary(), question, plan));
  FinerSolve second =
      setting.options().accuracy
          ? FinerSolve{Quartered(FirstMeshInMemory(finer, question, plan, progress)),
                       setting.options()}
          : PlanFinerSolve(finer.base(), question, setting, progress);
  H2BEM_ASSIGN_OR_RETURN(const MemoryEstimate memory,
                         EstimateOn(std::move(second.mesh), finer, question, second.options,
                                    most_bytes_for_one_use, progress));
  return memory.peak_bytes();
}

absl::StatusOr<Solution> SolveQuestion(const Boundary& users, const Question& question,
                                       const SolverOptions& options, const OperatorSources& sources,
                                       Progress& progress) {
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, FirstPlan(users, question, options, progress));
  if (options.no_estimate) return Solve(std::move(plan), sources.of_users_mesh, progress);
  H2BEM_ASSIGN_OR_RETURN(const FinerQuestions finer, FinerQuestions::Create(users, question, plan));
  const LevelSolver solver(users, question, finer, sources, progress);
  if (!options.accuracy) return SolveAndEstimate(solver, std::move(plan), progress);
  H2BEM_ASSIGN_OR_RETURN(Solution solution,
                         Refine(solver, std::move(plan), sources.most_triangles, progress));
  if (options.smooth_angle) return solution;
  if (const auto warning = WarningOfFacets(users, question, solution, *options.accuracy))
    solution.summary.warnings.push_back(*warning);
  return solution;
}

}  // namespace h2bem
