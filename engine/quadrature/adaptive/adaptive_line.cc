#include "engine/quadrature/adaptive/adaptive_line.h"

#include <cmath>
#include <utility>
#include <vector>

#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

BatchRule MakeBatchRule() {
  BatchRule rule{};
  const std::vector<GaussPoint> gauss = GaussRule(kBatch);
  for (int i = 0; i < kBatch; ++i) {
    rule.positions[i] = gauss[i].position;
    rule.weights[i] = gauss[i].weight;
    const double x = 2 * gauss[i].position - 1;
    double previous = 1;
    double legendre = x;
    for (int k = 2; k < kBatch; ++k) {
      previous = std::exchange(legendre, ((2 * k - 1) * x * legendre - (k - 1) * previous) / k);
    }
    rule.tails[0][i] = std::sqrt(2.0 * kBatch - 3) * previous * gauss[i].weight;
    rule.tails[1][i] = std::sqrt(2.0 * kBatch - 1) * legendre * gauss[i].weight;
  }
  return rule;
}

}  // namespace

const BatchRule& TheBatchRule() {
  static const BatchRule kRule = MakeBatchRule();
  return kRule;
}

}  // namespace h2bem
