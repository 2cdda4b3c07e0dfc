#include "engine/multipoles/truncation.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/multipoles/harmonics.h"

namespace h2bem {
namespace {

// The error is that of the first term left out, for a source so far from its box's centre and a
// target so much nearer than its own box's centre, in widths. Those are typical of a surface that
// runs along the boxes' faces.
constexpr double kSourceRadius = 0.7;
constexpr double kTargetLead = 0.4;

}  // namespace

int64_t MultipoleSeparation2(const WaveGrid& grid, int level) {
  // The children of boxes at a squared distance of 5 have one of 10 at least.
  return level == 0 ? grid.separation2 : (level == 1 && grid.separation2 > 10 ? 8 : 5);
}

std::optional<int> MultipoleDegree(const WaveGrid& grid, int level, int64_t distance2,
                                   double slack) {
  const double width = std::ldexp(1.0, level);
  const double size = 1 + grid.overhang / width;
  const std::complex<double> wavenumber = grid.wavenumber * (grid.width * width);
  const double centers = std::sqrt(static_cast<double>(distance2));
  const double radius = kSourceRadius * size;
  const double distance = centers - kTargetLead * size;
  // Distant boxes are many, and their errors add up.
  const double allowed = slack * grid.error * 2 / centers;
  // These are the derivatives of g in harmonics.h, times distance^(2n + 1).
  const std::complex<double> phase = std::complex<double>(0, distance) * wavenumber;
  std::complex<double> earlier = std::exp(phase);
  std::complex<double> last = (1.0 - phase) * earlier;
  const double reach = std::abs(wavenumber) * radius;
  for (int n = 1; n <= kMostMultipoleDegree + 1; ++n) {
    const double radial =
        std::exp(-std::real(wavenumber * wavenumber) * radius * radius / (4 * n + 6));
    const double term =
        std::abs(last) * std::pow(radius / distance, n) * radial / std::sqrt(2 * n + 1);
    if (n > std::max(reach, 2.0) && term <= allowed) return n - 1;
    earlier = std::exchange(last, last + phase * phase / (4.0 * n * n - 1) * earlier);
  }
  return std::nullopt;
}

bool MultipolesConverge(const WaveGrid& grid, double extent) {
  // The series of f_n in the loops ends early, which limits the phase across a cell.
  constexpr double kMostPhaseOfCell = 5;
  if (!HasRealSquare(grid.wavenumber) ||
      std::abs(grid.wavenumber) * grid.width * (1 + grid.overhang) > kMostPhaseOfCell) {
    return false;
  }
  // The last levels may be missing, since so few boxes can all meet on the level below.
  for (int level = 0; level == 0 || std::ldexp(grid.width, level) < extent + grid.width; ++level) {
    if (!MultipoleDegree(grid, level, MultipoleSeparation2(grid, level)))
      return level > 1 && std::ldexp(grid.width, level) > extent / 4;
  }
  return true;
}

}  // namespace h2bem
