#include "engine/formulations/capacitance.h"

#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

void Recover(const Conductors& conductors, const std::vector<double>& areas, MultiVector densities,
             Solution& solution) {
  const std::vector<int32_t>& owners = conductors.of_triangle;
  const double permittivity = kVacuumPermittivity * conductors.relative_permittivity;
  const int64_t count = densities.count();
  densities *= permittivity;
  solution.capacitance = {conductors.names, std::vector<double>(count * count)};
  for (int64_t j = 0; j < count; ++j) {
    for (int64_t i = 0; i < densities.rows(); ++i) {
      if (owners[i] == kNoGroup) continue;
      const double half = areas[i] * densities(i, j).real() / 2;
      solution.capacitance.farads[owners[i] * count + j] += half;
      solution.capacitance.farads[j * count + owners[i]] += half;
    }
  }
  for (const int32_t owner : owners) solution.conducts.push_back(owner != kNoGroup);
  solution.layers.push_back({SpaceKind::kP0, {1 / permittivity, 0}, densities});
  solution.arrays.push_back({"charge_density", SpaceKind::kP0, std::move(densities)});
}

}  // namespace

int64_t LeastDataBytes(const Boundary& boundary, const Conductors& conductors) {
  // The right side, and the density as an array and as a layer.
  constexpr int64_t kVectorsOfAConductor = 3;
  return VectorBytes(boundary, kVectorsOfAConductor * std::ssize(conductors.names),
                     /*is_complex=*/false);
}

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Conductors& conductors,
                                     const SolverOptions& options) {
  const int64_t count = std::ssize(conductors.names);
  const int64_t data_bytes = LeastDataBytes(boundary, conductors);
  H2BEM_RETURN_IF_ERROR(CheckMemory(data_bytes, absl::StrCat("a solve for ", count, " loads")));
  SolveSetting setting(boundary, 0, /*is_exterior=*/true, options);
  const std::vector<int32_t>& owners = conductors.of_triangle;
  std::vector<double> areas(owners.size());
  MultiVector b(std::ssize(owners), count);
  int64_t left_out = 0;
  for (int64_t i = 0; i < b.rows(); ++i) {
    if (owners[i] != kNoGroup) {
      areas[i] = boundary.areas()[i];
      b.Set(i, owners[i], areas[i]);
    }
    if (areas[i] != boundary.areas()[i]) ++left_out;
  }
  if (left_out > 0) {
    setting.Warn(absl::StrCat("Left out ", Counted(left_out, "triangle"),
                              " that no conductor has, as if they were not there."));
  }
  if (conductors.relative_permittivity < 1) {
    setting.Warn(absl::StrFormat(
        "The permittivity is relative to the vacuum's, and %g is less than any dielectric has. For "
        "%g F/m, give %.6g.",
        conductors.relative_permittivity, conductors.relative_permittivity,
        conductors.relative_permittivity / kVacuumPermittivity));
  }
  const auto recover = [conductors, areas](MultiVector densities, Solution& solution,
                                           Progress& /*progress*/) {
    Recover(conductors, areas, std::move(densities), solution);
    return absl::OkStatus();
  };
  return SystemPlan{"single layer",
                    setting,
                    SingleLayerEquation(setting, areas),
                    {std::move(b), {}, {}},
                    recover,
                    std::vector<std::vector<Wave>>(count),
                    data_bytes};
}

}  // namespace h2bem
