#include "engine/adapt/capacitance_difference.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/formulations/capacitance_matrix.h"

namespace h2bem {
namespace {

// A conductor is shielded if it has less than this part of the capacitance to ground that a ball of
// its area would have alone.
constexpr double kShieldedPart = 0.01;
// On a coarse mesh some field leaks through a shield. Up to this part, a sum that has lost most of
// its size on the finer mesh is taken for such a leak.
constexpr double kLeakedPart = 0.1;

// A conductor whose own conductance is less than this part of the largest is insulated.
constexpr double kInsulatedPart = 1e-6;

// Conductors whose diagonal entries are at most `least` do not count.
void CompareEntries(const Conductors& conductors, const std::vector<double>& coarse,
                    const std::vector<double>& fine, double least, Difference& difference) {
  const int64_t columns = conductors.column_count();
  std::vector<double> diagonal(conductors.row_count);
  for (int64_t column = 0; column < columns; ++column) {
    const int32_t own = conductors.ConductorOfColumn(column);
    diagonal[own] = std::abs(fine[own * columns + column]);
  }
  for (int64_t row = 0; row < conductors.row_count; ++row) {
    for (int64_t column = 0; column < columns; ++column) {
      const double own = diagonal[conductors.ConductorOfColumn(column)];
      // A row without a column has no diagonal entry.
      const double other = diagonal[row] > 0 ? diagonal[row] : own;
      if (std::min(own, other) <= least) continue;
      const double size = std::sqrt(own) * std::sqrt(other);
      const int64_t entry = row * columns + column;
      difference.of_loads[column] =
          std::max(difference.of_loads[column], std::abs(fine[entry] - coarse[entry]) / size);
    }
  }
}

// The matrix is symmetric, so a column's sum is that of its conductor's row.
void CompareSums(const Boundary& users, const Conductors& conductors,
                 const std::vector<double>& coarse, const std::vector<double>& fine,
                 Difference& difference) {
  const int64_t columns = conductors.column_count();
  std::vector<double> areas(conductors.names.size());
  for (size_t i = 0; i < conductors.of_triangle.size(); ++i) {
    if (conductors.of_triangle[i] != kNoGroup) areas[conductors.of_triangle[i]] += users.areas()[i];
  }
  std::vector<double> sums(columns);
  std::vector<double> changes(columns);
  for (size_t entry = 0; entry < fine.size(); ++entry) {
    sums[entry % columns] += fine[entry];
    changes[entry % columns] += fine[entry] - coarse[entry];
  }
  for (int64_t column = 0; column < columns; ++column) {
    const double alone = 4 * std::numbers::pi * kVacuumPermittivity *
                         conductors.surroundings.permittivity.real() *
                         RadiusOfArea(areas[conductors.ConductorOfColumn(column)]);
    const double change = std::abs(changes[column]);
    if (sums[column] < std::clamp(change, kShieldedPart * alone, kLeakedPart * alone)) continue;
    double& worst = conductors.columns.empty() ? difference.of_sum : difference.of_loads[column];
    worst = std::max(worst, change / sums[column]);
  }
}

std::vector<double> ScaledDistances(const std::vector<double>& first,
                                    const std::vector<double>& second, double factor,
                                    double least_part) {
  std::vector<double> distances(first.size());
  for (size_t i = 0; i < first.size(); ++i)
    distances[i] =
        std::max(factor * std::abs(first[i] - second[i]), least_part * std::abs(first[i]));
  return distances;
}

}  // namespace

Difference CompareCapacitances(const Boundary& users, const Conductors& conductors,
                               const CapacitanceMatrix& coarse, const CapacitanceMatrix& fine) {
  const int64_t columns = conductors.column_count();
  Difference difference = {.of_loads = std::vector<double>(columns),
                           .answer = fine.farads[conductors.ConductorOfColumn(0) * columns]};
  CompareEntries(conductors, coarse.farads, fine.farads, 0, difference);
  if (fine.has_conductances)
    CompareEntries(conductors, coarse.siemens, fine.siemens,
                   kInsulatedPart * std::ranges::max(fine.siemens), difference);
  if (conductors.row_count > 1)
    CompareSums(users, conductors, coarse.farads, fine.farads, difference);
  difference.worst = std::max(std::ranges::max(difference.of_loads), difference.of_sum);
  return difference;
}

double RelativeEnergy(const Conductors& conductors, const CapacitanceMatrix& matrix,
                      std::span<const double> energies) {
  const int images = EvenImageCount(conductors.surroundings.mirrors);
  double most = 0;
  for (int64_t column = 0; column < std::ssize(energies); ++column) {
    const int64_t own = conductors.ConductorOfColumn(column) * conductors.column_count() + column;
    const double lost =
        matrix.hertz > 0 ? matrix.siemens[own] / (2 * std::numbers::pi * matrix.hertz) : 0;
    most = std::max(most, images * kVacuumPermittivity * energies[column] /
                              std::hypot(matrix.farads[own], lost));
  }
  return most;
}

void SetEntryErrors(const CapacitanceMatrix& other, double factor, double least_part,
                    CapacitanceMatrix& matrix) {
  matrix.farad_errors = ScaledDistances(matrix.farads, other.farads, factor, least_part);
  matrix.siemens_errors = ScaledDistances(matrix.siemens, other.siemens, factor, least_part);
}

}  // namespace h2bem
