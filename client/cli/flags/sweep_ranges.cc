#include "client/cli/flags/sweep_ranges.h"

#include <cmath>
#include <cstdint>

namespace h2bem::client {

std::vector<double> LogarithmicRange(double first, double last, int count) {
  std::vector<double> values = {first};
  for (int i = 1; i < count - 1; ++i)
    values.push_back(
        std::pow(10, std::lerp(std::log10(first), std::log10(last), i / (count - 1.0))));
  values.push_back(last);
  return values;
}

std::vector<double> OctaveBands(double first, double last, int bands_per_octave) {
  const double shift = bands_per_octave % 2 == 0 ? 0.5 : 0;
  const auto band_of = [&](double value, double nudge) {
    return std::llround((std::log10(value) - 3) * bands_per_octave / 0.3 - shift + nudge);
  };
  // An end on the edge between two bands takes the inner one.
  constexpr double kNudge = 1e-9;
  std::vector<double> centres;
  for (int64_t band = band_of(first, kNudge); band <= band_of(last, -kNudge); ++band) {
    const double octaves = (static_cast<double>(band) + shift) / bands_per_octave;
    centres.push_back(std::pow(10, (30 + 3 * octaves) / 10));
  }
  return centres;
}

}  // namespace h2bem::client
