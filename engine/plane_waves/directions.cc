#include "engine/plane_waves/directions.h"

#include <cmath>
#include <numbers>

namespace h2bem {
namespace {

struct PolarNode {
  double theta;
  double weight;  // Those of one hemisphere sum to 1.
};

// Newton's method for a root of Legendre's polynomial, from its asymptotic place.
PolarNode GaussNode(int count, int index) {
  double theta = std::numbers::pi * (index + 0.75) / (count + 0.5);
  double slope = 1;
  for (int step = 0; step < 5; ++step) {
    const double x = std::cos(theta);
    double before = 1;
    double value = x;
    for (int l = 2; l <= count; ++l) {
      const double next = ((2 * l - 1) * x * value - (l - 1) * before) / l;
      before = value;
      value = next;
    }
    slope = count * (x * value - before) / std::sin(theta);
    theta -= value / slope;
  }
  return {theta, 2 / (slope * slope)};
}

}  // namespace

Directions::Directions(int degree) {
  const int n = AnglesForDegree(degree);
  weights.resize(PadToLanes(int64_t{n} * n));
  vectors.resize(3 * weights.size());
  for (int j = 0; j < n; ++j) phis.push_back(std::numbers::pi / 2 * (j + 0.5) / n);
  int64_t direction = 0;
  for (int i = 0; i < n; ++i) {
    const auto [theta, weight] = GaussNode(2 * n, i);
    thetas.push_back(theta);
    for (const double phi : phis) {
      double* x = &vectors[direction / kMaxLanes * 3 * kMaxLanes + direction % kMaxLanes];
      x[0] = std::sin(theta) * std::cos(phi);
      x[kMaxLanes] = std::sin(theta) * std::sin(phi);
      x[int64_t{2} * kMaxLanes] = std::cos(theta);
      weights[direction++] = weight / (8 * n);
    }
  }
}

}  // namespace h2bem
