#include "engine/problems/capacitance.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"
#include "engine/problems/solve_run.h"

namespace h2bem {

absl::StatusOr<Solution> ComputeCapacitance(const Boundary& boundary, const Conductors& conductors,
                                            const SolverOptions& options,
                                            const OperatorSource& source, Progress& progress) {
  SolveRun run(boundary, 0, /*is_exterior=*/true, options, source, progress);
  Solution& solution = run.solution();
  const size_t count = conductors.names.size();
  // The right side, and the density as an array and as a layer.
  constexpr size_t kVectorsOfAConductor = 3;
  H2BEM_RETURN_IF_ERROR(run.CheckMemoryFor(count, kVectorsOfAConductor));
  const std::vector<int32_t>& owners = conductors.of_triangle;
  std::vector<double> areas(owners.size());
  Block b(count, Vector(owners.size()));
  int64_t left_out = 0;
  for (size_t i = 0; i < owners.size(); ++i) {
    solution.conducts.push_back(owners[i] != kNoGroup);
    if (owners[i] != kNoGroup) b[owners[i]][i] = areas[i] = boundary.areas()[i];
    if (areas[i] != boundary.areas()[i]) ++left_out;
  }
  if (left_out > 0) {
    run.Warn(absl::StrCat("Left out ", Counted(left_out, "triangle"),
                          " that no conductor has, as if they were not there."));
  }
  if (conductors.relative_permittivity < 1) {
    run.Warn(absl::StrFormat(
        "The permittivity is relative to the vacuum's, and %g is less than any dielectric has. For "
        "%g F/m, give %.6g.",
        conductors.relative_permittivity, conductors.relative_permittivity,
        conductors.relative_permittivity / kVacuumPermittivity));
  }
  H2BEM_ASSIGN_OR_RETURN(Block densities, run.SolveSingleLayer(areas, b));

  const double permittivity = kVacuumPermittivity * conductors.relative_permittivity;
  solution.capacitance = {conductors.names, std::vector<double>(count * count)};
  for (size_t j = 0; j < count; ++j) {
    for (size_t i = 0; i < owners.size(); ++i) {
      densities[j][i] *= permittivity;
      if (owners[i] == kNoGroup) continue;
      const double half = areas[i] * densities[j][i].real() / 2;
      solution.capacitance.farads[owners[i] * count + j] += half;
      solution.capacitance.farads[j * count + owners[i]] += half;
    }
  }
  solution.layers.push_back({SpaceKind::kP0, {1 / permittivity, 0}, densities});
  solution.arrays.push_back({"charge_density", SpaceKind::kP0, std::move(densities)});
  return std::move(run).Finish("single layer");
}

}  // namespace h2bem
