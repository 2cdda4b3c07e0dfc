#include "engine/formulations/formulate.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/dirichlet.h"
#include "engine/formulations/neumann.h"
#include "engine/formulations/regions/region_problem.h"
#include "engine/formulations/wall_balance.h"
#include "engine/problems/buried_faces.h"
#include "engine/problems/regions/panel_permittivities.h"
#include "engine/problems/regions/problem_domain.h"

namespace h2bem {
namespace {

// The moments of the data and of the waves, the right side, the arrays and the layers.
constexpr int64_t kVectorsOfALoad = 10;

// In the bass, the part of a solution that radiates is κ times the radius smaller than the rest.
// The operators round both alike, so below this size the tolerance falls with that part.
constexpr double kLeastSizeInRadians = 1e-2;

void HeedRadiation(const Problem& problem, SolveSetting& setting) {
  const auto only_radiates = [](const Load& load) { return load.incident.empty(); };
  const double size = std::abs(setting.wavenumber().real()) * setting.boundary().radius();
  if (problem.is_exterior && setting.has_waves() && size < kLeastSizeInRadians &&
      std::ranges::any_of(problem.loads, only_radiates)) {
    setting.Tighten(size / kLeastSizeInRadians);
  }
}

// A large body focuses the field of a residual on its caustics, such as the axis of a round one.
void HeedCaustics(SolveSetting& setting) {
  constexpr double kLeastFocusingPhase = 25;
  constexpr double kLeastPart = 0.06;
  const double phase = std::abs(setting.wavenumber().real()) * setting.boundary().radius();
  if (setting.is_exterior() && phase > kLeastFocusingPhase)
    setting.LimitResidual(std::max(kLeastFocusingPhase / phase, kLeastPart));
}

const MultiVector& ArrayOf(const Solution& solution, const char* prefix) {
  return std::ranges::find_if(
             solution.arrays,
             [&](const SurfaceArray& array) { return absl::StartsWith(array.name, prefix); })
      ->values;
}

// Has the plan of a uniform problem find its powers, and warn of a resonance.
absl::Status PlanBalance(const Problem& problem, SystemPlan& plan) {
  const Boundary& boundary = plan.setting.boundary();
  const AcousticMedium medium = {plan.setting.wavenumber(), problem.density};
  H2BEM_ASSIGN_OR_RETURN(std::vector<Scalar> admittances,
                         SumAdmittances(boundary, problem, medium.wavenumber));
  admittances.resize(boundary.areas().size());
  const WallSample::Kind kind =
      problem.condition == Condition::kDirichlet ? WallSample::kDirichlet : WallSample::kNeumann;
  plan.finish = [=, &boundary, omega = problem.Omega(medium.wavenumber),
                 sigma = plan.setting.sigma()](Solution& solution, Progress& progress) {
    const MultiVector& t = ArrayOf(solution, "neumann");
    WallBalance balance(t.count(), omega);
    std::vector<WallSample> faces(t.rows());
    for (int64_t load = 0; load < t.count(); ++load) {
      const MultiVector u = boundary.mass().Means()(ArrayOf(solution, "dirichlet").Column(load));
      for (int64_t i = 0; i < t.rows(); ++i) {
        faces[i] = {kind,
                    boundary.areas()[i],
                    u(i, 0),
                    sigma * t(i, load),
                    Scalar(0, 1) * medium.wavenumber * admittances[i],
                    boundary.closed()[i] != 0 ? 1 : 2};
      }
      balance.Add(load, faces, solution.incident[load], medium,
                  solution.is_exterior ? 0 : boundary.checked().report.volume, 1);
    }
    balance.CheckResonance(solution);
    return balance.FillPower(boundary, solution.is_exterior ? std::optional(medium) : std::nullopt,
                             solution, progress);
  };
  return absl::OkStatus();
}

absl::StatusOr<SystemPlan> FormulateUniform(const Problem& problem, SolveSetting setting,
                                            const Progress& progress) {
  if (const auto warning = GrazingWarning(setting.boundary())) setting.Warn(*warning);
  const auto formulate =
      problem.condition == Condition::kDirichlet ? FormulateDirichlet : FormulateNeumann;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, formulate(problem, std::move(setting), progress));
  if (plan.setting.has_waves()) H2BEM_RETURN_IF_ERROR(PlanBalance(problem, plan));
  plan.systems.front().equation.is_resonant =
      !problem.is_exterior && problem.walls.empty() && plan.setting.wavenumber().imag() == 0;
  plan.data_bytes =
      VectorBytes(plan.setting.boundary(), kVectorsOfALoad * std::ssize(problem.loads),
                  plan.systems.front().is_complex());
  return plan;
}

absl::StatusOr<SystemPlan> Choose(const Problem& problem, SolveSetting setting,
                                  const Progress& progress) {
  const Boundary& boundary = setting.boundary();
  const bool fails_at_resonances = problem.condition == Condition::kDirichlet &&
                                   boundary.has_screens() && BodiesMayResonate(setting);
  if (problem.keeps_clear_of_regions || (problem.is_uniform() && !fails_at_resonances))
    return FormulateUniform(problem, std::move(setting), progress);
  absl::StatusOr<Domain> domain = FindDomain(boundary, problem);
  if (domain.ok())
    return FormulateRegions(problem, *std::move(domain), std::move(setting), progress);
  // Soft screens need no regions, and so may cross each other.
  if (problem.is_uniform()) return FormulateUniform(problem, std::move(setting), progress);
  return domain.status();
}

}  // namespace

int64_t LeastDataBytes(const Boundary& boundary, const Problem& problem, Scalar wavenumber) {
  return VectorBytes(boundary, kVectorsOfALoad * std::ssize(problem.loads), wavenumber.real() != 0);
}

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Problem& problem,
                                     Scalar wavenumber, const SolverOptions& options,
                                     const Progress& progress) {
  H2BEM_RETURN_IF_ERROR(CheckMemory(LeastDataBytes(boundary, problem, wavenumber),
                                    absl::StrCat("a solve for ", problem.loads.size(), " loads")));
  const bool traps_waves = !problem.is_exterior || !problem.surroundings.media.empty();
  SolveSetting setting(boundary, wavenumber, problem.is_exterior, options,
                       ImageCount(problem.surroundings.mirrors.symmetry), std::ssize(problem.loads),
                       traps_waves);
  if (problem.surroundings.media.empty() && !UniformPermittivity(boundary.checked().labels)) {
    setting.Warn(
        "Only a capacitance takes the file's permittivities. Here its interfaces are walls, unless "
        "the regions are given media.");
  }
  HeedRadiation(problem, setting);
  HeedCaustics(setting);
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, Choose(problem, std::move(setting), progress));
  for (const Load& load : problem.loads) plan.incident.push_back(load.incident);
  return plan;
}

}  // namespace h2bem
