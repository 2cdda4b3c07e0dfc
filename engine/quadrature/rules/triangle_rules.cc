#include "engine/quadrature/rules/triangle_rules.h"

#include <initializer_list>
#include <vector>

#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

using Rule = std::vector<RulePoint<double>>;

// Each point with its two images under the rotations of the triangle.
Rule Rotations(std::initializer_list<RulePoint<double>> points) {
  Rule rule;
  for (const auto& [b, c, weight] : points) {
    const double a = 1 - b - c;
    rule.insert(rule.end(), {{b, c, weight}, {c, a, weight}, {a, b, weight}});
  }
  return rule;
}

Rule Radon() {
  Rule rule = Rotations({RadonPoint(-1), RadonPoint(1)});
  rule.push_back({1.0 / 3, 1.0 / 3, 9.0 / 40});
  return rule;
}

// Duffy's map from the square, with its Jacobian as the radial rule's density.
Rule Conical(int order) {
  Rule rule;
  const std::vector<GaussPoint>& across = KeptGaussRule(order);
  for (const auto& [radius, radial_weight] : KeptGaussRule(order, 1)) {
    for (const auto& [t, weight] : across) {
      rule.push_back({radius * (1 - t), radius * t, radial_weight * weight});
    }
  }
  return rule;
}

// The decimal points solve the moment equations of their degree.
Rule MakeRule(int level) {
  switch (kRuleSizes[level].degree) {
    case 2:
      return Rotations({{1.0 / 6, 1.0 / 6, 1.0 / 3}});
    case 4:
      return Rotations({{0.091576213509770715, 0.091576213509770715, 0.10995174365532187},
                        {0.44594849091596489, 0.44594849091596489, 0.2233815896780115}});
    case 5:
      return Radon();
    case 7:
      return Rotations({{0.51584233435359517, 0.27771616697639123, 0.13498637401960908},
                        {0.30472650086816766, 0.03432430294509374, 0.057550085569959823},
                        {0.62327204949108994, 0.055225456656926249, 0.087762817428891443},
                        {0.062382265094402062, 0.067517867073916812, 0.053034056314872978}});
    default:
      return Conical(GaussOrder(level));
  }
}

}  // namespace

int LevelOfGaussOrder(int order) {
  int level = 0;
  while (level < kLevels - 1 && kRuleSizes[level].degree < 2 * order - 1) ++level;
  return level;
}

template <class Real>
std::span<const RulePoint<Real>> TriangleRule(int level) {
  static const auto* const kRules = [] {
    auto* rules = new std::array<std::vector<RulePoint<Real>>, kLevels>;
    for (int i = 0; i < kLevels; ++i) {
      for (const auto& [b, c, weight] : MakeRule(i)) {
        (*rules)[i].push_back({Real(b), Real(c), Real(weight)});
      }
    }
    return rules;
  }();
  return (*kRules)[level];
}

template std::span<const RulePoint<float>> TriangleRule(int);
template std::span<const RulePoint<double>> TriangleRule(int);

}  // namespace h2bem
