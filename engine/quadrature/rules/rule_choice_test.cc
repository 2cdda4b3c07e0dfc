#include "engine/quadrature/rules/rule_choice.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>

#include "engine/testing/random_pairs.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

struct Errors {
  double rms = 0;
  double worst = 0;
};

// The errors of the chosen rules on random pairs, in units of the allowed error.
Errors MeasureChoice(const Kernel& kernel, Adjacency adjacency, double error) {
  constexpr int kPairs = 80;
  const RuleChoice choice(kernel, error, Precision::kDouble);
  RandomPairs random(7);
  Errors errors;
  for (int measured = 0; measured < kPairs;) {
    const auto [row, column] = random.Next(
        adjacency, adjacency == Adjacency::kDisjoint ? std::exp(random.Uniform(0, 3)) : 0);
    CornerOrder order;
    EXPECT_EQ(FindAdjacency(row, column, order), adjacency);
    const TrianglePair<double> pair = Localize(row, column, order);
    const int level = static_cast<int>(choice.Level(pair, adjacency));
    if (level == kAdaptive) continue;
    const double distance = Norm(row.centroid - column.centroid);
    const double length = std::max({distance, row.radius, column.radius});
    const double scale = kernel.is_dipole()
                             ? (1 + std::abs(kernel.wavenumber) * distance) / (length * length)
                             : 1 / length;
    const std::complex<double> exact = ScalarAdaptiveMean(kernel, row, column, error / 30).value;
    const double ratio =
        std::abs(ScalarMean(kernel, pair, adjacency, level) - exact) / (scale * error);
    errors.rms += ratio * ratio / kPairs;
    errors.worst = std::max(errors.worst, ratio);
    ++measured;
  }
  errors.rms = std::sqrt(errors.rms);
  return errors;
}

TEST(RuleChoiceTest, MeetsTheErrorOnRandomPairs) {
  for (const Layer layer : {Layer::kSingle, Layer::kDouble}) {
    for (const double wavenumber : {0.0, 1.5}) {
      for (int adjacency = 0; adjacency < kAdjacencies; ++adjacency) {
        for (const double error : {1e-3, 1e-7}) {
          SCOPED_TRACE(testing::Message()
                       << "layer " << static_cast<int>(layer) << ", wavenumber " << wavenumber
                       << ", contact " << adjacency << ", " << error);
          const Errors errors =
              MeasureChoice({layer, wavenumber}, static_cast<Adjacency>(adjacency), error);
          EXPECT_LT(errors.rms, 0.5);
          EXPECT_LT(errors.worst, 3);  // The fit is a 99th percentile.
        }
      }
    }
  }
}

// Such are the two sides of a thin plate.
TEST(RuleChoiceTest, MeetsTheErrorOnTrianglesThatFaceEachOther) {
  const TriangleShape row = MakeShape({0, 0, 0}, {1, 0, 0}, {1, 1, 0});
  for (const Layer layer : {Layer::kSingle, Layer::kDouble}) {
    const Kernel kernel = {layer, 0};
    for (const double gap : {0.12, 0.16, 0.22, 0.3}) {
      const TriangleShape column = MakeShape({0, 0, gap}, {1, 1, gap}, {1, 0, gap});
      const TrianglePair<double> pair = Localize(row, column, CornerOrder());
      const std::complex<double> exact = ScalarAdaptiveMean(kernel, row, column, 1e-7).value;
      for (const double error : {6e-3, 1e-3, 1e-4}) {
        const auto level = static_cast<int>(
            RuleChoice(kernel, error, Precision::kDouble).Level(pair, Adjacency::kDisjoint));
        if (level == kAdaptive) continue;
        EXPECT_LT(std::abs(ScalarMean(kernel, pair, Adjacency::kDisjoint, level) - exact),
                  3 * error / std::pow(row.radius, kernel.is_dipole() ? 2 : 1))
            << gap << ", " << error;
      }
    }
  }
}

int PointsFor(Layer layer, const Vec3& shift, std::complex<double> wavenumber = 0) {
  const TriangleShape row = MakeShape({0, 0, 0}, {1, 0, 0}, {0, 1, 0});
  const TriangleShape column = MakeShape(shift, shift + Vec3{1, 0, 0}, shift + Vec3{0, 1, 0});
  const RuleChoice choice({layer, wavenumber}, 1e-4, Precision::kSingle);
  const auto level =
      static_cast<int>(choice.Level(Localize(row, column, CornerOrder()), Adjacency::kDisjoint));
  return level == kAdaptive ? 0 : kRuleSizes[level].points;
}

TEST(RuleChoiceTest, SpendsLittleOnEasyPairs) {
  EXPECT_EQ(PointsFor(Layer::kSingle, {50, 0, 0}), 1);
  EXPECT_EQ(PointsFor(Layer::kSingle, {5, 0, 0}), 3);
  EXPECT_EQ(PointsFor(Layer::kDouble, {2, 0, 0}), 1);
}

TEST(RuleChoiceTest, SpendsLessTheMoreAKernelHasDecayed) {
  const auto points = [](double x) { return PointsFor(Layer::kSingle, {x, 0, 0}, {0, 12}); };
  EXPECT_LT(points(1.8), PointsFor(Layer::kSingle, {1.8, 0, 0}, 12));
  EXPECT_GT(points(1.8), 1);
  EXPECT_EQ(points(2.2), 1);
}

TEST(RuleChoiceTest, TrustsNoRuleAcrossANarrowGap) {
  EXPECT_EQ(PointsFor(Layer::kSingle, {0.1, 0.1, 1e-3}), 0);
  EXPECT_EQ(PointsFor(Layer::kDouble, {0.1, 0.1, 1e-9}), 0);
}

TEST(GapTest, IsALowerBoundThatIsNearlyReached) {
  const LocalTriangle<double> triangle = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  const LocalTriangle<double> neighbour = {{0, 0, 0}, {1, 0, 0}, {1, -1, 0}};
  const double gap = Gap(Simplex<double>(triangle, 0b110), Simplex<double>(neighbour, 0b101));
  EXPECT_LE(gap, std::sqrt(0.5) + 1e-15);
  EXPECT_GT(gap, 0.9 * std::sqrt(0.5));
}

}  // namespace
}  // namespace h2bem
