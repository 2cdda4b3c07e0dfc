#include "engine/quadrature/rules/triangle_rules.h"

#include <gtest/gtest.h>

#include <cmath>

#include "engine/quadrature/rules/gauss.h"

namespace h2bem {
namespace {

TEST(GaussRuleTest, IsExactUpToItsDegree) {
  for (const int power : {0, 1}) {
    for (int n = 1; n <= kMaxGaussOrder; ++n) {
      for (int k = 0; k < 2 * n; ++k) {
        double sum = 0;
        for (const auto& [t, weight] : GaussRule(n, power)) sum += weight * std::pow(t, k);
        EXPECT_NEAR(sum, (power + 1.0) / (power + k + 1), 1e-14) << n << " points, degree " << k;
      }
    }
  }
}

TEST(TriangleRuleTest, IsExactUpToItsDegree) {
  for (int level = 0; level < kLevels; ++level) {
    const auto rule = TriangleRule<double>(level);
    ASSERT_EQ(rule.size(), kRuleSizes[level].points);
    for (int i = 0; i <= kRuleSizes[level].degree; ++i) {
      for (int j = 0; i + j <= kRuleSizes[level].degree; ++j) {
        double sum = 0;
        for (const auto& [b, c, weight] : rule) sum += weight * std::pow(b, i) * std::pow(c, j);
        const double mean = 2 * std::tgamma(i + 1) * std::tgamma(j + 1) / std::tgamma(i + j + 3);
        EXPECT_NEAR(sum / mean, 1, 1e-12) << "level " << level << ", b^" << i << " c^" << j;
      }
    }
  }
}

TEST(TriangleRuleTest, AGaussOrderGetsTheLowestLevelThatIsAsExact) {
  EXPECT_EQ(kRuleSizes[LevelOfGaussOrder(1)].degree, 1);
  EXPECT_EQ(kRuleSizes[LevelOfGaussOrder(3)].degree, 5);
  EXPECT_EQ(kRuleSizes[LevelOfGaussOrder(9)].degree, 19);
}

}  // namespace
}  // namespace h2bem
