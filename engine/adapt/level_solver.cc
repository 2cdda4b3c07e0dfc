#include "engine/adapt/level_solver.h"

#include <algorithm>
#include <utility>

#include "engine/adapt/capacitance_difference.h"
#include "engine/adapt/estimate_constants.h"
#include "engine/adapt/goals.h"
#include "engine/adapt/samples.h"
#include "engine/adapt/transfer.h"
#include "engine/base/status_macros.h"

namespace h2bem {

absl::StatusOr<Level> LevelSolver::OnUsersMesh(SystemPlan plan) const {
  Level level;
  level.mesh = base().start();
  level.boundary = &users_;
  Link(base(), nullptr, level, plan);
  H2BEM_ASSIGN_OR_RETURN(level.solution, Solve(std::move(plan), sources_.of_users_mesh, progress_));
  return level;
}

absl::StatusOr<Level> LevelSolver::On(Subdivision mesh, const SolverOptions& options,
                                      const Level* coarse) const {
  Level level;
  level.mesh = std::move(mesh);
  H2BEM_ASSIGN_OR_RETURN(level.refined, finer_.MeshOf(level.mesh));
  level.boundary = &level.refined->boundary;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan,
                         finer_.PlanOn(level.mesh, *level.boundary, options, progress_));
  const std::vector<std::string> of_plan = plan.setting.warnings();
  Link(base(), coarse, level, plan);
  PreconditionerCache preconditioners;
  H2BEM_ASSIGN_OR_RETURN(
      level.solution,
      Solve(std::move(plan), sources_.of_finer_mesh(level.boundary->mesh(), preconditioners),
            progress_));
  std::erase_if(level.solution.summary.warnings, [&](const std::string& warning) {
    return std::ranges::count(of_plan, warning) > 0;
  });
  return level;
}

absl::Status LevelSolver::Compare(LevelPair& pair) const {
  const auto* field = std::get_if<FieldQuestion>(&question_);
  if (field != nullptr) {
    const std::vector<Vec3> companions = CompanionsOf(*field->answer, *pair.coarse.boundary);
    for (Level* level : {&pair.coarse, &pair.fine}) {
      H2BEM_ASSIGN_OR_RETURN(level->samples,
                             SampleAnswer(*field->answer, companions, *level, progress_));
    }
  }
  pair.difference =
      h2bem::Compare(users_, question_, base(), pair.coarse, pair.fine, /*is_pair=*/true);
  pair.shares = LocateError(pair.coarse, pair.fine, pair.difference, progress_);
  H2BEM_RETURN_IF_ERROR(progress_.status());
  if (field != nullptr)
    HeedGoals(pair.coarse.mesh.flat, field->answer->points, pair.difference, pair.shares);
  if (const auto* conductors = std::get_if<Conductors>(&question_))
    pair.energy = RelativeEnergy(*conductors, pair.fine.solution.capacitance, pair.shares.energies);
  pair.change = std::max(pair.difference.worst, kLeastPartOfEnergy * pair.energy);
  return progress_.status();
}

Solution LevelSolver::Deliver(LevelPair pair, bool is_fine, double error) const {
  Level& level = is_fine ? pair.fine : pair.coarse;
  Solution solution = std::move(level.solution);
  const double factor = pair.difference.worst > 0 ? error / pair.difference.worst : 1;
  solution.summary.error.estimate = error;
  SetEntryErrors((is_fine ? pair.coarse : pair.fine).solution.capacitance, factor,
                 std::min(error, kHiddenPartOfTolerance * solution.summary.tolerance),
                 solution.capacitance);

  const auto parent_of = [&](int32_t i) { return is_fine ? level.mesh.descents[i].parent : i; };
  std::vector<int> pieces(pair.coarse.mesh.size());
  for (int32_t i = 0; i < level.mesh.size(); ++i) ++pieces[parent_of(i)];
  std::vector<double> shares(level.mesh.size());
  solution.error_shares.resize(users_.checked().surface.triangles.size());
  for (int32_t i = 0; i < level.mesh.size(); ++i) {
    shares[i] = error * pair.shares.Total(parent_of(i)) / pieces[parent_of(i)];
    const int32_t source = base().SourceOf(level.mesh.descents[i].base);
    solution.error_shares[users_.checked().SourceTriangle(source)] += shares[i];
  }
  if (level.refined == nullptr) return solution;

  solution.refined = {level.refined, std::exchange(solution.arrays, {}), std::move(shares)};
  for (const SurfaceArray& array : solution.refined->arrays)
    solution.arrays.push_back(
        {array.name, array.space, h2bem::OnUsersMesh(users_, base(), level, array)});
  return solution;
}

}  // namespace h2bem
