#include "engine/multipoles/harmonics.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace h2bem {
namespace {

using Coefficients = std::vector<std::complex<double>>;

// P_α(x) times a factor for each degree.
Coefficients ScaledHarmonics(const Vec3& x, const Coefficients& factors) {
  const int degree = static_cast<int>(factors.size()) - 1;
  Coefficients values(HarmonicCount(degree));
  std::complex<double> sectorial = 1;
  for (int m = 0; m <= degree; ++m) {
    double earlier = 0;
    double last = 1;
    for (int n = m; n <= degree; ++n) {
      values[CosineHarmonic(n, m)] = last * sectorial.real() * factors[n];
      if (m > 0) values[CosineHarmonic(n, m) + 1] = last * sectorial.imag() * factors[n];
      const VerticalStep step = VerticalStepFrom(n, m);
      earlier =
          std::exchange(last, step.of_last * x.z * last - step.of_earlier * Dot(x, x) * earlier);
    }
    sectorial *= SectorialStepFrom(m) * std::complex(x.x, x.y);
  }
  return values;
}

// f_n(z), from z².
double RadialFactorOfDegree(int n, double square) {
  double sum = 1;
  double term = 1;
  for (int k = 1; std::abs(term) > 1e-18; ++k) sum += term *= -square / (2 * k * (2 * (n + k) + 1));
  return sum;
}

}  // namespace

std::vector<double> ReflectionSigns(int octant, int degree) {
  std::vector<double> signs;
  for (int n = 0; n <= degree; ++n) {
    for (int index = 0; index <= 2 * n; ++index) {
      const int m = (index + 1) / 2;
      const int is_sine = index > 0 && index % 2 == 0 ? 1 : 0;
      const int flips =
          (octant & 1) * (m + is_sine) + (octant >> 1 & 1) * is_sine + (octant >> 2) * (n + m);
      signs.push_back(flips % 2 == 0 ? 1 : -1);
    }
  }
  return signs;
}

VerticalStep VerticalStepFrom(int n, int m) {
  const double next = 1 / std::sqrt((n + 1) * (n + 1) - m * m);
  return {(2 * n + 1) * next, std::sqrt(n * n - m * m) * next};
}

double SectorialStepFrom(int m) { return m == 0 ? 1 : std::sqrt((2 * m + 1.0) / (2 * m + 2)); }

Translations::Translations(std::complex<double> wavenumber, int degree_sum)
    : wavenumber_(wavenumber), square_((wavenumber * wavenumber).real()) {
  for (int n = 0; n < degree_sum; ++n) {
    for (int m = 0; m <= n; ++m) AddLinks(n, m);
    for (Derivative& derivative : along_) derivative.ends.push_back(derivative.links.size());
  }
}

// Adds the links between this harmonic and those of the next degree. Each way down is the way up
// times -κ² / (4 (n + 1)² - 1).
void Translations::AddLinks(int n, int m) {
  const double down = -square_ / (4 * (n + 1) * (n + 1) - 1);
  const auto link = [&](int axis, bool from_sine, int to_m, bool to_sine, double factor) {
    if (to_m < 0 || (from_sine && m == 0) || (to_sine && to_m == 0)) return;
    const int from = CosineHarmonic(n, m) + (from_sine ? 1 : 0);
    const int to = CosineHarmonic(n + 1, to_m) + (to_sine ? 1 : 0);
    along_[axis].links.push_back({from, to, factor});
    if (down != 0) along_[axis].links.push_back({to, from, down * factor});
  };
  constexpr double kFromOrToAxis = 1 / std::numbers::sqrt2;
  const double raised = (m == 0 ? kFromOrToAxis : 0.5) * std::sqrt((n + m + 1) * (n + m + 2));
  const double lowered = (m == 1 ? kFromOrToAxis : 0.5) * std::sqrt((n - m + 1) * (n - m + 2));
  for (const bool is_sine : {false, true}) {
    link(0, is_sine, m + 1, is_sine, raised);
    link(0, is_sine, m - 1, is_sine, -lowered);
    link(1, is_sine, m + 1, !is_sine, is_sine ? -raised : raised);
    link(1, is_sine, m - 1, !is_sine, is_sine ? -lowered : lowered);
    link(2, is_sine, m, is_sine, std::sqrt((n + 1) * (n + 1) - m * m));
  }
}

// Applies each ∂_α up to the degree. Every derivative spoils the highest degree that was left.
HarmonicMatrix Translations::Differentiate(Coefficients first, int first_degree, int degree,
                                           bool is_transposed) const {
  HarmonicMatrix all(HarmonicCount(degree));
  all[0] = std::move(first);
  const auto add = [&](int n, int axis, double factor, int source, int target) {
    const Coefficients& in = all[source];
    Coefficients& out = all[target];
    out.resize(HarmonicCount(first_degree - n));
    const Derivative& derivative = along_[axis];
    for (size_t i = 0; i < derivative.ends[first_degree - n]; ++i) {
      const auto& [from, to, weight] = derivative.links[i];
      out[is_transposed ? to : from] += (factor * weight) * in[is_transposed ? from : to];
    }
  };
  for (int n = 0; n < degree; ++n) {
    for (int index = 0; index <= 2 * n; ++index) {
      const VerticalStep step = VerticalStepFrom(n, (index + 1) / 2);
      const int next = HarmonicCount(n) + index;
      add(n, 2, step.of_last / (2 * n + 1), n * n + index, next);
      if (step.of_earlier == 0 || square_ == 0) continue;
      const double factor = square_ * step.of_earlier / (4 * n * n - 1);
      const Coefficients& earlier = all[(n - 1) * (n - 1) + index];
      for (size_t i = 0; i < all[next].size(); ++i) all[next][i] += factor * earlier[i];
    }
    const double factor = SectorialStepFrom(n) / (2 * n + 1);
    const int cosine = CosineHarmonic(n, n);
    const int next = CosineHarmonic(n + 1, n + 1);
    add(n, 0, factor, cosine, next);
    add(n, 1, factor, cosine, next + 1);
    if (n == 0) continue;
    add(n, 1, -factor, cosine + 1, next);
    add(n, 0, factor, cosine + 1, next + 1);
  }
  return all;
}

// ∂_α g(D) = P_α(D) (d / r dr)ⁿ g / (2n - 1)!!, and those derivatives have a recurrence.
HarmonicMatrix Translations::Across(const Vec3& offset, int degree) const {
  const double distance = Norm(offset);
  const std::complex<double> phase = std::complex<double>(0, distance) * wavenumber_;
  const std::complex<double> green = std::exp(phase) / distance;
  Coefficients radial = {green, (phase - 1.0) * green / (distance * distance)};
  for (int n = 1; n < 2 * degree; ++n)
    radial.push_back(-(radial[n] + square_ / (4 * n * n - 1) * radial[n - 1]) /
                     Dot(offset, offset));
  HarmonicMatrix columns =
      Differentiate(ScaledHarmonics(offset, radial), 2 * degree, degree, /*is_transposed=*/false);
  for (int n = 1; n <= degree; n += 2) {
    for (int column = n * n; column < HarmonicCount(n); ++column) {
      for (std::complex<double>& entry : columns[column]) entry = -entry;
    }
  }
  return columns;
}

HarmonicMatrix Translations::ToCenter(const Vec3& center, int row_degree, int column_degree) const {
  Coefficients radial;
  for (int n = 0; n <= row_degree + column_degree; ++n)
    radial.emplace_back(RadialFactorOfDegree(n, square_ * Dot(center, center)));
  return Differentiate(ScaledHarmonics(center, radial), row_degree + column_degree, row_degree,
                       /*is_transposed=*/true);
}

}  // namespace h2bem
