#include "engine/problems/solve.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/problems/buried_faces.h"
#include "engine/problems/dirichlet.h"
#include "engine/problems/neumann.h"
#include "engine/problems/solve_run.h"

namespace h2bem {
namespace {

// In the bass, the part of a solution that radiates is κ times the radius smaller than the rest.
// The operators round both alike, so below this size the tolerance falls with that part.
constexpr double kLeastSizeInRadians = 1e-2;

void HeedRadiation(const Problem& problem, SolveRun& run) {
  const auto only_radiates = [](const Load& load) { return load.incident.empty(); };
  const double size = std::abs(run.wavenumber().real()) * run.boundary().radius();
  if (problem.is_exterior && run.has_waves() && size < kLeastSizeInRadians &&
      std::ranges::any_of(problem.loads, only_radiates)) {
    run.Tighten(size / kLeastSizeInRadians);
  }
}

}  // namespace

absl::StatusOr<Solution> Solve(const Boundary& boundary, const Problem& problem, Scalar wavenumber,
                               const SolverOptions& options, const OperatorSource& source,
                               Progress& progress) {
  SolveRun run(boundary, wavenumber, problem.is_exterior, options, source, progress);
  // The moments of the data and of the waves, the right side, the arrays and the layers.
  constexpr size_t kVectorsOfALoad = 10;
  H2BEM_RETURN_IF_ERROR(run.CheckMemoryFor(problem.loads.size(), kVectorsOfALoad));
  if (const std::optional<std::string> warning = GrazingWarning(boundary)) run.Warn(*warning);
  HeedRadiation(problem, run);
  for (const Load& load : problem.loads) run.solution().incident.push_back(load.incident);
  run.solution().constants.resize(problem.loads.size());
  return (problem.condition == Condition::kDirichlet ? SolveDirichlet : SolveNeumann)(
      problem, std::move(run));
}

}  // namespace h2bem
