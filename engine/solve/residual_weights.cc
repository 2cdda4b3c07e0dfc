#include "engine/solve/residual_weights.h"

#include <algorithm>
#include <cmath>

namespace h2bem {
namespace {

// Each sheet's norm is raised to this fraction of the largest. Then no sheet's relative residual is
// over ten times the target.
constexpr double kLeastFraction = 0.1;
// Beyond this, the rounding of a product would keep the iteration from its target.
constexpr double kMostEmphasis = 1e8;

}  // namespace

std::vector<double> ResidualWeights(const Boundary& boundary, const EquationRows& rows,
                                    const MultiVector& b) {
  std::vector<double> weights = Reciprocals(rows.integrals);
  const size_t sheets = boundary.sheets().size();
  const std::vector<int32_t>& sheet_of =
      !rows.sheets.empty() ? rows.sheets : boundary.SheetsOfUnknowns(rows.space);
  std::vector<double> norms(sheets);
  for (int64_t i = 0; i < b.rows(); ++i) {
    if (weights[i] > 0 && sheet_of[i] != Boundary::kNoSheet)
      norms[sheet_of[i]] += weights[i] * std::norm(b(i, 0));
  }
  for (double& norm : norms) norm = std::sqrt(norm);

  // The norm that a field of size 1 gives on a sheet.
  const auto unit_norm = [&](size_t sheet) {
    const double length = rows.trace == Condition::kNeumann ? boundary.SheetRadius(sheet) : 1;
    return std::sqrt(boundary.sheet_areas()[sheet]) / length;
  };
  // A sheet without data still meets the others' fields, which fall like radius / distance.
  double ambient = 0;
  for (size_t sheet = 0; sheet < sheets; ++sheet)
    ambient = std::max(ambient, norms[sheet] / unit_norm(sheet) * boundary.SheetRadius(sheet));
  ambient /= boundary.checked().report.bounds.diameter();
  if (ambient == 0) return weights;

  // Together, many small sheets must not drown the large one.
  const double least = std::ranges::max(norms) *
                       std::min(kLeastFraction, 1 / std::sqrt(static_cast<double>(sheets)));
  std::vector<double> emphasis(sheets);
  for (size_t sheet = 0; sheet < sheets; ++sheet) {
    const double norm = std::max(norms[sheet], ambient * unit_norm(sheet));
    emphasis[sheet] = std::clamp(least / norm, 1.0, kMostEmphasis);
  }
  for (size_t i = 0; i < weights.size(); ++i) {
    if (sheet_of[i] != Boundary::kNoSheet)
      weights[i] *= emphasis[sheet_of[i]] * emphasis[sheet_of[i]];
  }
  return weights;
}

}  // namespace h2bem
