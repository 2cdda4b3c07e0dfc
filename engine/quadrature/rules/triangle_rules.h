// A ladder of quadrature rules on a triangle, from the cheapest to the most exact. A rule is known
// by its level on the ladder.

#ifndef ENGINE_QUADRATURE_RULES_TRIANGLE_RULES_H_
#define ENGINE_QUADRATURE_RULES_TRIANGLE_RULES_H_

#include <array>
#include <span>

#include "engine/base/portable.h"

namespace h2bem {

// The point (1 - b - c) A + b B + c C of a triangle ABC. The weights of a rule are positive and
// sum to 1, so it gives a mean. It is aligned for a GPU's widest load.
template <class Real>
struct alignas(16) RulePoint {
  Real b, c, weight;
};

// Radon's rule of degree 5 has the centroid, and this point's three rotations for each sign.
H2BEM_INLINE RulePoint<double> RadonPoint(double sign) {
  constexpr double kRoot = 3.872983346207417;  // √15
  const double twin = (6 + sign * kRoot) / 21;
  return {twin, twin, (155 + sign * kRoot) / 1200};
}

struct RuleSize {
  int degree;  // The rule is exact for polynomials up to this degree.
  int points;
};

inline constexpr int kLevels = 14;
inline constexpr std::array<RuleSize, kLevels> kRuleSizes = {{
    {1, 1},
    {2, 3},
    {3, 4},
    {4, 6},
    {5, 7},
    {7, 12},
    {9, 25},
    {11, 36},
    {13, 49},
    {15, 64},
    {19, 100},
    {23, 144},
    {31, 256},
    {39, 400},
}};

H2BEM_INLINE RuleSize SizeOfRule(int level) { return PortableTable<kRuleSizes>()[level]; }

// The number of Gauss points on a segment that are at least as exact as the level's rule.
constexpr int GaussOrder(int level) { return kRuleSizes[level].degree / 2 + 1; }

inline constexpr int kMaxGaussOrder = GaussOrder(kLevels - 1);

// The lowest level that is as exact as `order` Gauss points in each direction.
int LevelOfGaussOrder(int order);

// Real is float or double. The result lives for ever.
template <class Real>
std::span<const RulePoint<Real>> TriangleRule(int level);

}  // namespace h2bem

#endif  // ENGINE_QUADRATURE_RULES_TRIANGLE_RULES_H_
