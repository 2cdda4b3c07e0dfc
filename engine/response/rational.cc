#include "engine/response/rational.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/response/least_singular.h"

namespace h2bem {
namespace {

// Adds a sample's rows of the Loewner matrix, (f(x_i) - f(x_j)) / (x_i - x_j) for the support's j.
void AddLoewnerRows(const ResponseSamples& samples, size_t sample,
                    const std::vector<size_t>& support, LeastSingularVector& loewner) {
  const std::vector<double>& x = samples.positions();
  const ResponseValue& value = samples.value(sample);
  const std::vector<double> scales = samples.Scales(x[sample], value);
  // d grows as one over the distance to the support, and would let clustered samples outweigh all.
  double nearest = x[sample];
  for (const size_t j : support) nearest = std::min(nearest, std::abs(x[sample] - x[j]));
  std::vector<Scalar> row(support.size());
  for (size_t part = 0; part < value.size(); ++part) {
    if (scales[part] == 0) continue;
    for (size_t i = 0; i < value[part].size(); ++i) {
      for (size_t column = 0; const size_t j : support) {
        row[column++] = (value[part][i] - samples.value(j)[part][i]) *
                        (nearest / (scales[part] * (x[sample] - x[j])));
      }
      loewner.AddRow(row);
    }
  }
}

}  // namespace

Rational::Rational(const ResponseSamples& samples, std::vector<size_t> support,
                   const Progress& progress)
    : support_(std::move(support)), weights_(samples.size()) {
  LeastSingularVector loewner(std::ssize(support_));
  for (size_t sample = 0; sample < samples.size() && !progress.cancelled(); ++sample) {
    if (std::ranges::count(support_, sample) == 0)
      AddLoewnerRows(samples, sample, support_, loewner);
  }
  const std::vector<Scalar> weights = loewner.Solve();
  for (size_t column = 0; const size_t j : support_) weights_[j] = weights[column++];
}

ResponseValue Rational::At(const ResponseSamples& samples, double x) const {
  std::vector<Scalar> coefficients(weights_.size());
  Scalar denominator = 0;
  for (const size_t j : support_) {
    if (x == samples.positions()[j]) return samples.value(j);
    denominator += coefficients[j] = weights_[j] / (x - samples.positions()[j]);
  }
  const Scalar factor = 1.0 / denominator;
  for (const size_t j : support_) coefficients[j] *= factor;
  return samples.Combine(coefficients);
}

// Aberth's iteration finds all roots of the polynomial p = d Π (z - x_j) at once. It needs only
// p' / p = d' / d + Σ 1 / (z - x_j).
std::vector<Scalar> Rational::ZerosOfDenominator(const std::vector<double>& positions) const {
  std::vector<double> nodes;
  nodes.reserve(support_.size());
  for (const size_t j : support_) nodes.push_back(positions[j]);
  std::ranges::sort(nodes);
  std::vector<Scalar> zeros;
  for (size_t k = 1; k < nodes.size(); ++k)
    zeros.push_back(nodes[k - 1] + Scalar(0.5, -0.3) * (nodes[k] - nodes[k - 1]));

  const auto correction = [&](size_t k) {
    Scalar value = 0;
    Scalar slope = 0;
    Scalar sum = 0;
    for (const size_t j : support_) {
      const Scalar inverse = 1.0 / (zeros[k] - positions[j]);
      value += weights_[j] * inverse;
      slope -= weights_[j] * inverse * inverse;
      sum += inverse;
    }
    for (size_t other = 0; other < zeros.size(); ++other) {
      if (other != k) sum -= 1.0 / (zeros[k] - zeros[other]);
    }
    const Scalar step = value / (slope + value * sum);
    return std::isfinite(std::abs(step)) ? step : 0;
  };
  constexpr int kMostIterations = 100;
  std::vector<bool> is_found(zeros.size());
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    for (size_t k = 0; k < zeros.size(); ++k) {
      if (is_found[k]) continue;
      const Scalar step = correction(k);
      zeros[k] -= step;
      is_found[k] = std::abs(step) <= 1e-13 * std::abs(zeros[k]);
    }
  }
  return zeros;
}

std::vector<ResponsePole> Rational::Poles(const ResponseSamples& samples) const {
  std::vector<ResponsePole> poles;
  std::vector<Scalar> coefficients(weights_.size());
  for (const Scalar place : ZerosOfDenominator(samples.positions())) {
    Scalar slope = 0;
    for (const size_t j : support_) {
      const Scalar inverse = 1.0 / (place - samples.positions()[j]);
      coefficients[j] = weights_[j] * inverse;
      slope -= coefficients[j] * inverse;
    }
    if (!std::isnormal(std::abs(slope))) continue;
    for (const size_t j : support_) coefficients[j] /= slope;
    poles.push_back({place, samples.Combine(coefficients)});
  }
  return poles;
}

}  // namespace h2bem
