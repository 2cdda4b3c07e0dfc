#include "engine/quadrature/regular/expansion.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <vector>

#include "engine/quadrature/regular/shape_expansion.h"
#include "engine/quadrature/rules/rule_choice.h"
#include "engine/testing/random_pairs.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

constexpr int kExactLevel = 9;

std::vector<Kernel> Kernels() {
  std::vector<Kernel> kernels;
  for (const Layer layer : {Layer::kSingle, Layer::kDouble}) {
    for (const std::complex<double> wavenumber :
         {std::complex(0.0), {0.2, 0}, {0.2, 0.02}, {0, 0.1}}) {
      kernels.push_back({layer, wavenumber});
    }
  }
  return kernels;
}

double Error(const Kernel& kernel, const TrianglePair<double>& pair) {
  return std::abs(ScalarExpandedMean(kernel, pair) -
                  ScalarMean(kernel, pair, Adjacency::kDisjoint, kExactLevel));
}

// A wrong term of a lower order would show in the rate.
TEST(ExpansionTest, IsOfTheFifthOrderForTrianglesOfOneShapeAndOfTheFourthForOthers) {
  const Vec3 u = {0.9, 0.2, 0.3};
  const Vec3 v = {0.1, 0.7, -0.4};
  const Vec3 w = {-0.5, 0.1, 0.8};
  for (const Kernel& kernel : Kernels()) {
    const auto rate = [&](const Vec3& to_b, const Vec3& to_c) {
      const auto error = [&](double size) {
        const auto shape = [&](const Vec3& center, const Vec3& b, const Vec3& c) {
          const Vec3 a = center - (size / 3) * (b + c);
          return MakeShape(a, a + size * b, a + size * c);
        };
        return Error(kernel, Localize(shape({}, u, v), shape({3, -2, 4}, to_b, to_c), {}));
      };
      return std::log2(error(0.1) / error(0.05));
    };
    EXPECT_GT(rate(-1.0 * u, -1.0 * v), 4.8) << kernel.wavenumber;
    EXPECT_GT(rate(u, w), 3.7) << kernel.wavenumber;
  }
}

// The error of the nine entries, in the measure of rule_choice.h.
double EntriesError(const Kernel& kernel, const TriangleShape& row, const TriangleShape& column) {
  const Weights weights = kernel.is_dipole() ? Term::kDoubleLayer : Term::kSingleLayer;
  const ShapePair<double> pair = MakeShapePair(row, column, {});
  Means<3> error = ScalarExpandedEntries(weights, kernel.wavenumber, row, column);
  error.Add(-1.0,
            ScalarEntries(weights, kernel.wavenumber, pair, Adjacency::kDisjoint, kExactLevel));
  double squares = 0;
  for (const auto& entries : error.at) {
    for (const Complex<double>& entry : entries)
      squares += entry.re * entry.re + entry.im * entry.im;
  }
  return 3 * std::sqrt(squares) / pair.areas;
}

TEST(ExpansionTest, NineEntriesAreOfTheThirdOrder) {
  for (const Kernel& kernel : Kernels()) {
    const auto error = [&](double size) {
      const auto shape = [&](const Vec3& a, const Vec3& b, const Vec3& c) {
        return MakeShape(a, a + size * b, a + size * c);
      };
      return EntriesError(kernel, shape({}, {0.9, 0.2, 0.3}, {0.1, 0.7, -0.4}),
                          shape({3, -2, 4}, {-0.5, 0.1, 0.8}, {0.3, 0.9, 0.1}));
    };
    EXPECT_GT(std::log2(error(0.1) / error(0.05)), 2.9) << kernel.wavenumber;
  }
}

// The worst ratio of the error to the allowed one, among random pairs that the expanded level or a
// lower one would serve.
double WorstRatio(const Kernel& kernel, double error, bool is_linear) {
  const RuleChoice choice(kernel, error, Precision::kDouble, {.is_linear = is_linear});
  RandomPairs random(3);
  double worst = 0;
  int served = 0;
  for (int i = 0; i < 300; ++i) {
    const auto [row, column] =
        random.Next(Adjacency::kDisjoint, std::exp(random.Uniform(1, is_linear ? 6 : 4)));
    const TrianglePair<double> pair = Localize(row, column, {});
    const double distance = Norm(row.centroid - column.centroid);
    if (distance < 2.5 * std::max(row.radius, column.radius) ||
        choice.Level(pair, Adjacency::kDisjoint) >
            (is_linear ? kExpandedShapesLevel : kExpandedLevel)) {
      continue;
    }
    const double scale =
        kernel.is_dipole() ? (1 / distance + std::abs(kernel.wavenumber)) / distance : 1 / distance;
    worst = std::max(worst,
                     (is_linear ? EntriesError(kernel, row, column) : Error(kernel, pair)) / scale);
    ++served;
  }
  EXPECT_GT(served, 10);
  return worst / error;
}

TEST(ExpansionTest, ServesEveryPairThatItsLevelOrALowerOneWould) {
  for (const Kernel& kernel : Kernels()) {
    for (const double error : {6e-3, 1e-3, 1e-4, 1e-6}) {
      EXPECT_LT(WorstRatio(kernel, error, /*is_linear=*/false), 1) << kernel.wavenumber;
    }
    for (const double error : {6e-3, 1e-3, 4e-4}) {
      // The bound that rule_choice_test.cc holds the rules themselves to.
      EXPECT_LT(WorstRatio(kernel, error, /*is_linear=*/true), 3) << kernel.wavenumber;
    }
  }
}

}  // namespace
}  // namespace h2bem
