#include "engine/plane_waves/translation_error.h"

#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "engine/plane_waves/spherical_bessel.h"

namespace h2bem {
namespace {

constexpr int kBins = 24;
constexpr double kBinWidth = std::numbers::sqrt3 / kBins;
// Surfaces along the grid can lie at opposite faces of their boxes. So many pairs are taken to.
constexpr double kPartAtOppositeFaces = 0.05;
// The next terms stand for all that are left out, and for those that the rule of directions misses.
constexpr int kTermsLeftOut = 4;
// The error of one number in a pattern, after the sines and the sums that made it. In double
// precision the tables err as much, and alike for all pairs of boxes, so that counts for more.
constexpr double kSingleNoise = 3e-7;
constexpr double kDoubleNoise = 6e-14;
// Single precision also errs alike in all directions, by about a tenth of this.
constexpr double kLeastSingleError = 4e-6;

// How often d has each length, for boxes of extent 1. Each of its coordinates is the difference of
// two uniform ones.
std::array<double, kBins> LengthHistogram() {
  constexpr int kSteps = 24;
  std::array<double, kBins> histogram = {};
  const auto place = [](int step) { return (step + 0.5) / kSteps; };
  const auto chance = [&](int step) { return 2 * (1 - place(step)) / kSteps; };
  for (int i = 0; i < kSteps; ++i) {
    for (int j = 0; j < kSteps; ++j) {
      const auto add = [&](double z, double chance_of_z) {
        histogram[static_cast<int>(std::hypot(place(i), place(j), z) / kBinWidth)] +=
            chance(i) * chance(j) * chance_of_z;
      };
      add(1, kPartAtOppositeFaces);
      for (int k = 0; k < kSteps; ++k) add(place(k), (1 - kPartAtOppositeFaces) * chance(k));
    }
  }
  return histogram;
}

int AmpleDegree(double phase) { return static_cast<int>(phase + 10 * std::cbrt(phase)) + 50; }

}  // namespace

std::optional<int> DegreeFor(const BoxPair& pair, double error, Precision precision) {
  if (precision == Precision::kSingle && error < kLeastSingleError) return std::nullopt;
  static const std::array<double, kBins> kHistogram = LengthHistogram();
  const double size = std::abs(pair.wavenumber);
  const int count = AmpleDegree(std::numbers::sqrt3 * size * pair.extent);
  std::vector<double> bessel2(count);
  for (int bin = 0; bin < kBins; ++bin) {
    const auto bessel =
        SphericalBessel(count, pair.wavenumber * (pair.extent * (bin + 0.5) * kBinWidth));
    for (int l = 0; l < count; ++l) bessel2[l] += kHistogram[bin] * std::norm(bessel[l]);
  }
  // In a lossy medium the plane waves grow across a box. This is their mean square.
  double waves2 = 0;
  for (int l = 0; l < count; ++l) waves2 += (2 * l + 1) * bessel2[l];
  std::vector<double> terms2;
  for (const std::complex<double> hankel : SphericalHankel(count, pair.wavenumber * pair.distance))
    terms2.push_back((2.0 * terms2.size() + 1) * std::norm(size * pair.distance * hankel));

  const double noise = precision == Precision::kSingle ? kSingleNoise : kDoubleNoise;
  double kept2 = 0;
  for (int degree = 0; degree + kTermsLeftOut < count; ++degree) {
    kept2 += terms2[degree];
    // Before the turning point of j_l, the terms that follow the next ones are as large.
    if (degree < size * pair.extent) continue;
    double error2 = noise * noise * waves2 * kept2 / (2.0 * (degree + 1) * (degree + 1));
    if (error2 > error * error) break;
    for (int l = degree + 1; l <= degree + kTermsLeftOut; ++l) error2 += terms2[l] * bessel2[l];
    if (error2 <= error * error) return degree;
  }
  return std::nullopt;
}

int BandwidthOf(std::complex<double> phase, double error) {
  const auto bessel = SphericalBessel(AmpleDegree(std::abs(phase)), phase);
  const double least = error * std::exp(phase.imag());
  int degree = static_cast<int>(bessel.size()) - 1;
  while (degree > 0 && std::sqrt(2 * degree + 1) * std::abs(bessel[degree]) < least) --degree;
  return degree;
}

}  // namespace h2bem
