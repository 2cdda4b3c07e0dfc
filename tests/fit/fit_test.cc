// The quick fits lie near the values in force. They drift if a rule, the error model or the
// compression changes while its table stays.

#include <gtest/gtest.h>

#include <algorithm>

#include "tests/fit/fit_factors.h"
#include "tests/fit/fit_rules.h"

namespace h2bem {
namespace {

double Ratio(double a, double b) { return std::max(a / b, b / a); }

// A percentile of few pairs is rough, but b is a root of the error, and so varies less than C.
TEST(FitTest, RuleTablesAreNearTheirRefit) {
  const std::vector<RefittedRow> rows = FitRules(/*is_quick=*/true, 1);
  EXPECT_EQ(rows.size(), 18);
  for (const auto& [name, in_force, refitted] : rows) {
    // The tool does not reproduce these rows: see docs/accuracy.md. rule_choice_test.cc holds them.
    if (name.ends_with("vertex") || name.ends_with("edge")) continue;
    for (int level = 0; level < kFittedLevels; ++level) {
      EXPECT_LT(Ratio(refitted[level], in_force[level]), name.ends_with(", b") ? 1.3 : 2.5)
          << name << ", level " << level;
    }
  }
}

// The double layer's factors in force also serve meshes that are harder than these two.
TEST(FitTest, NoFactorIsBolderThanItsRefit) {
  const RefittedFactors fit = FitFactors(/*is_quick=*/true);
  EXPECT_EQ(fit.factors.size(), 4);
  for (const RefittedFactor& factor : fit.factors) {
    EXPECT_GE(factor.refitted, factor.in_force) << factor.name;
    if (factor.name.starts_with("single")) {
      EXPECT_LT(factor.refitted, 3 * factor.in_force) << factor.name;
    }
  }
  for (const CaseErrors& each : fit.cases) EXPECT_LT(each.refitted, 1) << each.name;
}

}  // namespace
}  // namespace h2bem
