#include "engine/formulations/coupling.h"

#include <algorithm>
#include <cmath>

namespace h2bem {
namespace {

// While the bodies' own |α| differ by no more, one α is within a factor of about two of each.
constexpr double kWidestSpread = 4;

}  // namespace

Scalar CouplingOf(double radius, Scalar wavenumber) {
  if (wavenumber.real() == 0) return std::max(wavenumber.imag(), 1 / radius);
  return 1 / radius - Scalar(0, 1) * wavenumber;
}

std::optional<Scalar> SharedCoupling(double least_radius, double most_radius, Scalar wavenumber) {
  if (std::abs(CouplingOf(least_radius, wavenumber) / CouplingOf(most_radius, wavenumber)) >
      kWidestSpread)
    return std::nullopt;
  return CouplingOf(std::sqrt(least_radius * most_radius), wavenumber);
}

Coupling FindCoupling(const Boundary& boundary, Scalar wavenumber) {
  std::vector<Scalar> by_sheet(boundary.sheets().size());
  double smallest = Box::kInfinity;
  double largest = 0;
  for (size_t sheet = 0; sheet < by_sheet.size(); ++sheet) {
    if (!boundary.sheets()[sheet].closed) continue;
    by_sheet[sheet] = CouplingOf(boundary.SheetRadius(sheet), wavenumber);
    smallest = std::min(smallest, boundary.SheetRadius(sheet));
    largest = std::max(largest, boundary.SheetRadius(sheet));
  }
  Coupling coupling;
  if (!boundary.has_screens()) coupling.uniform = SharedCoupling(smallest, largest, wavenumber);
  for (const int32_t sheet : boundary.SheetsOfUnknowns(SpaceKind::kP1)) {
    coupling.by_vertex.push_back(
        sheet == Boundary::kNoSheet ? 0 : coupling.uniform.value_or(by_sheet[sheet]));
  }
  return coupling;
}

Coupling NoCoupling(const Boundary& boundary) {
  return {std::vector<Scalar>(boundary.mesh().vertices.size()), 0};
}

}  // namespace h2bem
