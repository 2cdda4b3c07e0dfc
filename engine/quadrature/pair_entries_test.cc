// The nine entries of a pair, by rules and in closed form, against each other and against sums over
// small pieces.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <random>
#include <utility>

#include "engine/quadrature/rules/rule_choice.h"
#include "engine/testing/random_pairs.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

Means<3> Adaptive(const Weights& weights, std::complex<double> wavenumber, const TriangleShape& row,
                  const TriangleShape& column, double error = 1e-10) {
  const Estimate<3> entries = AdaptiveEntries(MakeKernelSum<double>(weights, wavenumber),
                                              wavenumber, row, column, error, ScalarFormulas());
  EXPECT_TRUE(entries.converged);
  return entries.value;
}

// The entries by a fixed rule, in the triangles' own order of corners.
Means<3> EntriesByRule(const Weights& weights, std::complex<double> wavenumber,
                       const TriangleShape& row, const TriangleShape& column, int level) {
  CornerOrder order;
  const Adjacency adjacency = FindAdjacency(row, column, order);
  const Means<3> local =
      ScalarEntries(weights, wavenumber, MakeShapePair(row, column, order), adjacency, level);
  Means<3> entries;
  for (int i = 0; i < 9; ++i)
    entries.at[order.row[i / 3]][order.column[i % 3]] = local.at[i / 3][i % 3];
  return entries;
}

double Distance(const Means<3>& a, const Means<3>& b = {}) {
  double sum = 0;
  for (int i = 0; i < 9; ++i) {
    const Complex<double> difference = a.at[i / 3][i % 3] - b.at[i / 3][i % 3];
    sum += difference.re * difference.re + difference.im * difference.im;
  }
  return std::sqrt(sum);
}

// A piece of a triangle. Its corners are given by their three shape functions.
struct Piece {
  const TriangleShape* whole;
  std::array<Vec3, 3> corners = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  Vec3 At(const Vec3& shapes) const {
    return shapes.x * whole->corners[0] + shapes.y * whole->corners[1] +
           shapes.z * whole->corners[2];
  }
  TriangleShape Shape() const { return MakeShape(At(corners[0]), At(corners[1]), At(corners[2])); }

  // One half of the piece, cut across its longest edge.
  Piece Half(int which) const {
    const auto length = [&](int i) { return Norm(At(corners[i]) - At(corners[(i + 1) % 3])); };
    const int longest = std::ranges::max({0, 1, 2}, {}, length);
    Piece half = *this;
    half.corners[(longest + which) % 3] = 0.5 * (corners[longest] + corners[(longest + 1) % 3]);
    return half;
  }
};

// The slow reference: the kernel at points, on pieces that are halved until they lie `apart` radii
// apart. It has no closed form, no series and no singular transformation.
void AddPlainSum(const Weights& weights, std::complex<double> wavenumber, const Piece& row,
                 const Piece& column, double apart, Means<3>& entries) {
  const TriangleShape a = row.Shape();
  const TriangleShape b = column.Shape();
  if (Norm(a.centroid - b.centroid) < apart * std::max(a.radius, b.radius)) {
    for (const int half : {0, 1}) {
      AddPlainSum(weights, wavenumber, a.radius > b.radius ? row.Half(half) : row,
                  a.radius > b.radius ? column : column.Half(half), apart, entries);
    }
    return;
  }
  const double areas = MakeShapePair(a, b, {}).areas;
  for (const RulePoint<double>& p : TriangleRule<double>(5)) {
    const Vec3 x = (1 - p.b - p.c) * row.corners[0] + p.b * row.corners[1] + p.c * row.corners[2];
    for (const RulePoint<double>& q : TriangleRule<double>(6)) {
      const Vec3 y =
          (1 - q.b - q.c) * column.corners[0] + q.b * column.corners[1] + q.c * column.corners[2];
      const std::complex<double> value =
          areas * p.weight * q.weight *
          ScalarKernel(weights, wavenumber, {row.At(x), row.whole->normal},
                       {column.At(y), column.whole->normal});
      for (int i = 0; i < 9; ++i) {
        Complex<double>& entry = entries.at[i / 3][i % 3];
        entry = entry + (x[i / 3] * y[i % 3]) * Complex<double>{value.real(), value.imag()};
      }
    }
  }
}

Weights AllLayers() {
  Weights weights = Term::kSingleLayer;
  weights[Term::kDoubleLayer] = -0.7;
  weights[Term::kAdjointDoubleLayer] = 0.4;
  return weights;
}

// One triangle for each adjacency to the first, with their corners in every kind of order.
std::array<TriangleShape, 4> Neighbours() {
  const Vec3 a = {0, 0, 0};
  const Vec3 b = {1, 0.1, 0};
  const Vec3 c = {0.4, 0.9, 0.1};
  return {MakeShape(a, b, c), MakeShape({0.6, -0.8, 0.4}, b, a),
          MakeShape({0.9, 1.7, -0.3}, {-0.1, 1.6, 0.3}, c),
          MakeShape({2, 0, 1}, {2, 1, 1.5}, {3, 0, 0.5})};
}

TEST(PairEntriesTest, RulesAndClosedFormsAgreeForEveryAdjacencyAndTerm) {
  Weights all = AllLayers();
  all[Term::kHypersingular] = {0.3, 0.2};
  const TriangleShape row = Neighbours()[0];
  for (const Weights& weights :
       {Weights(Term::kSingleLayer), Weights(Term::kDoubleLayer),
        Weights(Term::kAdjointDoubleLayer), Weights(Term::kHypersingular), all}) {
    for (const std::complex<double> wavenumber : {std::complex(0.0), {2, 0.5}, {0, 1.5}}) {
      for (const TriangleShape& column : Neighbours()) {
        EXPECT_LT(Distance(EntriesByRule(weights, wavenumber, row, column, 11),
                           Adaptive(weights, wavenumber, row, column)),
                  1e-7)
            << wavenumber << column.centroid.x;
      }
    }
  }
}

// sin(κr)/r has no singularity, so a regular rule checks the radial moments.
TEST(PairEntriesTest, TheSmoothPartMatchesARegularRuleForEveryAdjacency) {
  const TriangleShape row = Neighbours()[0];
  for (const TriangleShape& column : Neighbours()) {
    Means<3> expected = {};
    AddPlainSum(AllLayers(), 1, {&row}, {&column}, 0, expected);
    const Means<3> found = EntriesByRule(AllLayers(), 1, row, column, 7);
    for (int i = 0; i < 9; ++i)
      EXPECT_NEAR(found.at[i / 3][i % 3].im, expected.at[i / 3][i % 3].im, 1e-8);
  }
}

TEST(PairEntriesTest, SliversMatchTheSlowReference) {
  const TriangleShape plate = MakeShape({0, 0, 0}, {1, 0, 0}, {0.3, 0.8, 0});
  const TriangleShape needle =
      MakeShape({-0.2, 0.1, 0.05}, {0.9, 0.3, 0.08}, {0.9, 0.3001, 0.0801});
  const TriangleShape cap = MakeShape({0.4, -0.3, 0.1}, {0.3, 0.9, 0.12}, {0.35002, 0.3, 0.11});
  const TriangleShape speck =
      MakeShape({0.3, 0.2, 0.01}, {0.3001, 0.2, 0.01}, {0.3, 0.2001, 0.0101});
  for (const auto& [row, column] :
       {std::pair(needle, plate), {plate, needle}, {needle, cap}, {speck, plate}, {cap, speck}}) {
    Means<3> expected = {};
    AddPlainSum(AllLayers(), 2, {&row}, {&column}, 3.5, expected);
    EXPECT_LT(Distance(Adaptive(AllLayers(), 2, row, column, 1e-8), expected),
              1e-6 * Distance(expected))
        << row.radius << ", " << column.radius;
  }
}

// Such pairs take few rays, and the fewer the larger their error is.
TEST(PairEntriesTest, LayersAlongAnEdgeMeetTheirError) {
  std::mt19937 random(7);  // NOLINT(bugprone-random-generator-seed): the test must repeat.
  std::uniform_real_distribution<double> unit(0, 1);
  const auto layer = [&](double distance, double width, double turn) {
    const auto at = [&](double along, double across) {
      return Vec3{along, across * std::cos(turn), across * std::sin(turn)};
    };
    const double start = unit(random);
    return MakeShape(at(start, distance),
                     at(start + 0.2 + unit(random), distance + unit(random) * width / 4),
                     at(start + unit(random), distance + width));
  };
  for (int trial = 0; trial < 60; ++trial) {
    const double width = std::pow(10, -1 - 2 * unit(random));
    const TriangleShape row = layer(0, width, 0);
    const TriangleShape column =
        layer(width * (1.5 + 20 * std::pow(unit(random), 3)), 2 * width, trial % 3 * 0.8);
    const Means<3> expected = Adaptive(AllLayers(), trial % 2, row, column, 1e-9);
    for (const double error : {1e-2, 1e-4, 1e-6}) {
      EXPECT_LT(Distance(Adaptive(AllLayers(), trial % 2, row, column, error), expected),
                error * Distance(expected))
          << trial;
    }
  }
}

// The closed form alone would lose the differences between the speck's shape functions.
TEST(PairEntriesTest, ASpeckOnACornerKeepsItsDigits) {
  const TriangleShape plate = MakeShape({0, 0, 0}, {1, 0, 0}, {0.3, 0.8, 0});
  const TriangleShape speck = MakeShape({0, 0, 0}, {-3e-5, 0, 1e-5}, {0, -3e-5, 0});
  const Means<3> entries = Adaptive(Term::kSingleLayer, 0, speck, plate);
  // The plate's potential varies by little more than the speck's size.
  for (int b = 0; b < 3; ++b) {
    for (const int a : {1, 2}) EXPECT_NEAR(entries.at[a][b].re / entries.at[0][b].re, 1, 3e-4);
  }
}

TEST(PairEntriesTest, QuartersServeTrianglesOfSeveralWavelengths) {
  const TriangleShape row = Neighbours().front();
  const TriangleShape column = Neighbours().back();
  const Means<3> expected = EntriesByRule(AllLayers(), 9, row, column, 10);
  EXPECT_LT(Distance(Adaptive(AllLayers(), 9, row, column, 1e-8), expected),
            1e-6 * Distance(expected));
}

TEST(PairEntriesTest, TheChosenRuleMeetsTheErrorOnRandomPairs) {
  constexpr int kPairs = 40;
  constexpr double kError = 1e-5;
  for (const Weights& weights :
       {Weights(Term::kSingleLayer), Weights(Term::kDoubleLayer), AllLayers()}) {
    const RuleChoice choice(
        PairKernel(weights, 1), kError, Precision::kDouble,
        {.is_linear = true, .is_mixed = PairTraces(weights) == TraceKind::kBoth});
    RandomPairs random(11);
    double errors2 = 0;
    for (int measured = 0; measured < kPairs;) {
      const auto adjacency = static_cast<Adjacency>(measured % kAdjacencies);
      const auto [row, column] = random.Next(
          adjacency, adjacency == Adjacency::kDisjoint ? std::exp(random.Uniform(0, 3)) : 0);
      CornerOrder order;
      FindAdjacency(row, column, order);
      const ShapePair<double> pair = MakeShapePair(row, column, order);
      const int level = static_cast<int>(choice.Level(pair.triangles, adjacency));
      if (level == kAdaptive) continue;
      const double length =
          std::max({Norm(row.centroid - column.centroid), row.radius, column.radius});
      const double scale =
          pair.areas / 3 * (weights.has_normals() ? (1 + length) / (length * length) : 1 / length);
      const double error = Distance(EntriesByRule(weights, 1, row, column, level),
                                    Adaptive(weights, 1, row, column, kError / 30));
      errors2 += std::pow(error / (scale * kError), 2) / kPairs;
      ++measured;
    }
    EXPECT_LT(std::sqrt(errors2), 0.5);
  }
}

}  // namespace
}  // namespace h2bem
