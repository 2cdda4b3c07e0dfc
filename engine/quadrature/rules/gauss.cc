#include "engine/quadrature/rules/gauss.h"

#include <array>
#include <atomic>
#include <cmath>
#include <mutex>
#include <numbers>
#include <utility>

namespace h2bem {
namespace {

// The Jacobi polynomial P_n^(α,0) and its derivative, by the three-term recurrence.
std::pair<double, double> Jacobi(int n, double alpha, double x) {
  double previous = 1;
  double value = (alpha + (alpha + 2) * x) / 2;
  for (int k = 2; k <= n; ++k) {
    const double c = 2 * k + alpha;
    const double next = ((c - 1) * (c * (c - 2) * x + alpha * alpha) * value -
                         2 * (k + alpha - 1) * (k - 1) * c * previous) /
                        (2 * k * (k + alpha) * (c - 2));
    previous = std::exchange(value, next);
  }
  const double c = 2 * n + alpha;
  return {value, n * ((alpha - c * x) * value + 2 * (n + alpha) * previous) / (c * (1 - x * x))};
}

}  // namespace

std::vector<GaussPoint> GaussRule(int n, int power) {
  constexpr int kNewtonSteps = 7;
  std::vector<GaussPoint> rule;
  for (int i = 0; i < n; ++i) {
    double x = std::cos(std::numbers::pi * (i + 0.75 + power / 2.0) / (n + (power + 1) / 2.0));
    for (int step = 0; step < kNewtonSteps; ++step) {
      const auto [value, derivative] = Jacobi(n, power, x);
      x -= value / derivative;
    }
    const double derivative = Jacobi(n, power, x).second;
    rule.push_back({(1 - x) / 2, (power + 1) / ((1 - x * x) * derivative * derivative)});
  }
  return rule;
}

const std::vector<GaussPoint>& KeptGaussRule(int n, int power) {
  static std::array<std::array<std::atomic<const std::vector<GaussPoint>*>, 2>, kMostKeptOrder + 1>
      kept;
  std::atomic<const std::vector<GaussPoint>*>& slot = kept[n][power];
  if (slot == nullptr) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    if (slot == nullptr) slot = new std::vector<GaussPoint>(GaussRule(n, power));
  }
  return *slot;
}

}  // namespace h2bem
