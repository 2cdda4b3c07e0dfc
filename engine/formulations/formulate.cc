#include "engine/formulations/formulate.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/dirichlet.h"
#include "engine/formulations/neumann.h"
#include "engine/problems/buried_faces.h"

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

}  // namespace

int64_t LeastDataBytes(const Boundary& boundary, const Problem& problem, Scalar wavenumber) {
  return VectorBytes(boundary, kVectorsOfALoad * std::ssize(problem.loads), wavenumber.real() != 0);
}

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Problem& problem,
                                     Scalar wavenumber, const SolverOptions& options,
                                     const Progress& progress) {
  H2BEM_RETURN_IF_ERROR(CheckMemory(LeastDataBytes(boundary, problem, wavenumber),
                                    absl::StrCat("a solve for ", problem.loads.size(), " loads")));
  SolveSetting setting(boundary, wavenumber, problem.is_exterior, options);
  if (const auto warning = GrazingWarning(boundary)) setting.Warn(*warning);
  HeedRadiation(problem, setting);
  const auto formulate =
      problem.condition == Condition::kDirichlet ? FormulateDirichlet : FormulateNeumann;
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, formulate(problem, std::move(setting), progress));
  for (const Load& load : problem.loads) plan.incident.push_back(load.incident);
  plan.data_bytes =
      VectorBytes(boundary, kVectorsOfALoad * std::ssize(problem.loads), plan.is_complex());
  return plan;
}

}  // namespace h2bem
