#include "engine/formulations/capacitance.h"

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "engine/base/memory.h"
#include "engine/base/status_macros.h"
#include "engine/formulations/regions/region_capacitance.h"
#include "engine/problems/regions/conductor_domain.h"
#include "engine/problems/regions/panel_permittivities.h"

namespace h2bem {
namespace {

void Recover(const Conductors& conductors, const std::vector<double>& areas, Scalar permittivity,
             MultiVector densities, Solution& solution) {
  const std::vector<int32_t>& owners = conductors.of_triangle;
  densities *= permittivity;
  solution.capacitance = EmptyMatrix(conductors, permittivity.imag() != 0);
  for (int64_t j = 0; j < densities.count(); ++j) {
    for (int64_t i = 0; i < densities.rows(); ++i) {
      if (owners[i] != kNoGroup)
        AddCharge(owners[i], j, areas[i] * densities(i, j), solution.capacitance);
    }
  }
  for (const int32_t owner : owners) solution.conducts.push_back(owner != kNoGroup);
  solution.layers.push_back({SpaceKind::kP0, {1.0 / permittivity, 0}, densities});
  solution.arrays.push_back({"charge_density", SpaceKind::kP0, std::move(densities)});
}

SystemPlan InOneMedium(const Conductors& conductors, SolveSetting setting) {
  const Boundary& boundary = setting.boundary();
  const std::vector<int32_t>& owners = conductors.of_triangle;
  std::vector<int32_t> column_of(conductors.row_count, kNoGroup);
  for (int32_t column = 0; column < conductors.column_count(); ++column)
    column_of[conductors.ConductorOfColumn(column)] = column;
  std::vector<double> areas(owners.size());
  MultiVector b(std::ssize(owners), conductors.column_count());
  int64_t left_out = 0;
  for (int64_t i = 0; i < b.rows(); ++i) {
    if (owners[i] == kNoGroup && boundary.areas()[i] > 0) ++left_out;
    if (owners[i] == kNoGroup || conductors.covering.is_covered[i]) continue;
    areas[i] = boundary.areas()[i];
    if (column_of[owners[i]] != kNoGroup) b.Set(i, column_of[owners[i]], areas[i]);
  }
  if (left_out > 0) setting.Warn(LeftOutWarning(left_out));

  const Scalar permittivity = kVacuumPermittivity * conductors.surroundings.permittivity *
                              UniformPermittivity(boundary.checked().labels).value_or(1);
  const auto recover = [=](MultiVector densities, Solution& solution, Progress& /*progress*/) {
    Recover(conductors, areas, permittivity, std::move(densities), solution);
    return absl::OkStatus();
  };
  return {"single layer",
          setting,
          SingleLayerEquation(setting, areas),
          {std::move(b), {}, {}},
          recover};
}

int64_t MatrixBytes(const Conductors& conductors) {
  return conductors.row_count * conductors.column_count() * int64_t{sizeof(double)};
}

void WarnOfPermittivities(const Boundary& boundary, const Conductors& conductors,
                          SolveSetting& setting) {
  const Surroundings& surroundings = conductors.surroundings;
  std::vector<Scalar> permittivities = {surroundings.permittivity};
  for (const Medium& medium : surroundings.media)
    permittivities.push_back(medium.permittivity.value_or(1));
  const double least =
      std::ranges::min(permittivities, {}, [](Scalar each) { return each.real(); }).real();
  if (least < 1) {
    setting.Warn(
        absl::StrFormat("The permittivity is relative to the vacuum's, and %g is less than any "
                        "dielectric has. For %g F/m, give %.6g.",
                        least, least, least / kVacuumPermittivity));
  }
  for (const PanelMedia& panel : boundary.checked().labels.panels) {
    if (panel.outer.imag() != 0 || panel.inner.imag() != 0)
      permittivities.assign({panel.outer, panel.inner});
  }
  if (conductors.hertz > 0) return;
  const bool has_losses =
      std::ranges::any_of(permittivities, [](Scalar each) { return each.imag() != 0; });
  const bool conducts = surroundings.conductivity > 0 || surroundings.has_conductivities();
  if (conducts && (has_losses || !surroundings.media.empty())) {
    setting.Warn(
        "No frequency is given, so the conductances are those of steady currents, and the "
        "capacitances those of the dielectrics as if none conducted. Give a frequency to have both "
        "at once.");
  } else if (has_losses) {
    setting.Warn(
        "No frequency is given, so the conductances of the dielectrics' losses are those at 1 Hz. "
        "They grow in proportion to the frequency.");
  }
}

}  // namespace

int64_t LeastDataBytes(const Boundary& boundary, const Conductors& conductors) {
  // The right side, and the density as an array and as a layer.
  constexpr int64_t kVectorsOfAColumn = 3;
  return VectorBytes(boundary, kVectorsOfAColumn * conductors.column_count(),
                     /*is_complex=*/false) +
         MatrixBytes(conductors);
}

absl::StatusOr<SystemPlan> Formulate(const Boundary& boundary, const Conductors& conductors,
                                     const SolverOptions& options) {
  const int64_t count = conductors.column_count();
  const int64_t data_bytes = LeastDataBytes(boundary, conductors);
  H2BEM_RETURN_IF_ERROR(CheckMemory(data_bytes, absl::StrCat("a solve for ", count, " loads")));
  SolveSetting setting(boundary, 0, /*is_exterior=*/true, options,
                       ImageCount(conductors.surroundings.mirrors.symmetry), count);
  WarnOfPermittivities(boundary, conductors, setting);
  H2BEM_ASSIGN_OR_RETURN(SystemPlan plan, IsUniform(boundary, conductors)
                                              ? InOneMedium(conductors, std::move(setting))
                                              : FormulateRegions(conductors, std::move(setting)));
  plan.incident.resize(count);
  // With losses, a second matrix has the conductances.
  plan.data_bytes = std::max(plan.data_bytes + 2 * MatrixBytes(conductors), data_bytes);
  return plan;
}

}  // namespace h2bem
