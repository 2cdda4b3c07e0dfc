#include "engine/device/cpu/costly_pairs.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <vector>

#include "engine/device/cpu/entries.h"
#include "engine/device/cpu/facing_pair.h"
#include "engine/quadrature/pair_entries.h"
#include "engine/testing/random_pairs.h"

namespace h2bem {
namespace {

using enum Term;
using Shapes = std::array<TriangleShape, 2>;

// Walls across a gap, needles side by side or crossing, and a small triangle over a large one. Half
// of the walls are parallel, and some of those have their corners opposite each other.
Shapes NextCostlyPair(RandomPairs& random, int index) {
  const auto point = [&](double width) {
    return Vec3{random.Uniform(-1, 1), width * random.Uniform(-1, 1), 0};
  };
  const double width = index % 3 == 0 ? 1 : std::pow(10, random.Uniform(-3, -0.5));
  const std::array<Vec3, 3> below = {point(width), point(width), point(width)};
  std::array<Vec3, 3> above = {point(width), point(width), point(width)};
  if (index % 4 == 0) above = {below[1], below[0], index % 8 == 0 ? below[2] : above[2]};
  const double gap = std::pow(10, random.Uniform(-2.7, -0.3));
  const double turn = index % 5 == 1 ? random.Uniform(0, 3) : 0;
  const double size = index % 7 == 3 ? 0.1 : 1;
  const double tilt = index % 2 == 0 ? 0 : std::pow(10, random.Uniform(-2, 0));
  for (Vec3& x : above) {
    x = {size * (std::cos(turn) * x.x - std::sin(turn) * x.y),
         size * (std::sin(turn) * x.x + std::cos(turn) * x.y), gap + size * tilt * (x.y + width)};
    // These lie beside the first, in its plane or nearly so.
    if (index % 10 == 7)
      x = {x.x, x.y + 2 * width + gap, (index % 20 == 7 ? 0 : 0.3) * (x.z - 2 * gap)};
  }
  return {MakeShape(below[0], below[1], below[2]), MakeShape(above[0], above[1], above[2])};
}

Integrand IntegrandOf(const Shapes& shapes, const Weights& weights, bool is_p0_layer,
                      std::complex<double> wavenumber, double error) {
  return {.kernel = PairKernel(weights, wavenumber),
          .shapes = shapes,
          .largest_radius = 1.5,
          .precision = error < 1e-5 ? Precision::kDouble : Precision::kSingle,
          .error = error,
          .weights = is_p0_layer ? Weights() : weights,
          .is_linear = !is_p0_layer};
}

std::vector<double> Computed(CostlyPairs& costly, const Integrand& integrand, int row) {
  ClosePairList list = {Adjacency::kDisjoint, kAdaptive, {{row, 1 - row, {0, 1}, {}}}};
  return WithReal(integrand.precision, [&]<class Real>(Real) {
    std::vector<Real> results(integrand.reals_per_pair());
    EXPECT_EQ(costly.Integrate(list, reinterpret_cast<std::byte*>(results.data()), Progress()), 0);
    EXPECT_TRUE(list.pairs.empty());
    return std::vector<double>(results.begin(), results.end());
  });
}

// The error over the measure of rule_choice.h, or over the entries if they are larger.
double ErrorOf(const Integrand& integrand, int row) {
  CostlyPairs costly(integrand);
  const std::vector<double> ours = Computed(costly, integrand, row);
  Integrand exact = integrand;
  exact.error /= 100;
  const Means<3> expected = IntegrateAdaptively(exact, {row, 1 - row, {}, {}}).value;
  const int parts = integrand.kernel.is_complex() ? 2 : 1;
  double differences = 0;
  double entries = 0;
  for (int i = 0; i < std::ssize(ours); ++i) {
    const Complex<double>& entry = expected.at[i / parts / 3][i / parts % 3];
    const double part = i % parts == 0 ? entry.re : entry.im;
    differences += std::pow(ours[i] - part, 2);
    entries += part * part;
  }
  const TriangleShape& first = integrand.shapes[0];
  const TriangleShape& second = integrand.shapes[1];
  const double distance =
      std::max({Norm(first.centroid - second.centroid), first.radius, second.radius});
  double measure =
      integrand.kernel.is_dipole()
          ? (1 + std::abs(integrand.kernel.wavenumber) * distance) / (distance * distance)
          : 1 / distance;
  if (!integrand.is_p0_layer()) measure *= MakeShapePair(first, second, {}).areas / 3;
  return std::sqrt(differences) / std::max(measure, std::sqrt(entries)) / integrand.error;
}

TEST(CostlyPairsTest, KeepTheErrorOfAdaptiveQuadrature) {
  Weights sum = kSingleLayer;
  sum[kDoubleLayer] = {0.5, 1};
  sum[kAdjointDoubleLayer] = -0.7;
  const std::vector<std::pair<Weights, bool>> operators = {{kSingleLayer, true},
                                                           {kDoubleLayer, true},
                                                           {kSingleLayer, false},
                                                           {kDoubleLayer, false},
                                                           {sum, false}};
  const std::array<std::complex<double>, 5> wavenumbers = {{0, 0.05, 3, {0, 1}, {1, 0.5}}};
  for (const auto& [weights, is_p0_layer] : operators) {
    for (const double error : {1e-3, 3e-5, 1e-6}) {
      RandomPairs random(7);
      std::vector<double> errors;
      for (int index = 0; index < 300; ++index) {
        const Shapes shapes = NextCostlyPair(random, index);
        const Integrand integrand =
            IntegrandOf(shapes, weights, is_p0_layer, wavenumbers[index / 7 % 5], error);
        errors.push_back(ErrorOf(integrand, index / 11 % 2));
      }
      std::ranges::sort(errors);
      EXPECT_LE(errors[errors.size() * 95 / 100], 0.5) << error;
      EXPECT_LE(errors.back(), 3) << error;
    }
  }
}

TEST(CostlyPairsTest, APairHasTheSameBitsWhateverCameBefore) {
  Weights sum = kHypersingular;
  sum[kDoubleLayer] = {0, 1};
  RandomPairs random(8);
  for (int index = 0; index < 40; ++index) {
    const Shapes shapes = NextCostlyPair(random, index);
    const Integrand integrand = IntegrandOf(shapes, sum, /*is_p0_layer=*/false, 1, 1e-4);
    CostlyPairs fresh(integrand);
    CostlyPairs used(integrand);
    Computed(used, integrand, 1);
    const std::vector<double> first = Computed(fresh, integrand, 0);
    EXPECT_EQ(Computed(used, integrand, 0), first);
    EXPECT_EQ(Computed(fresh, integrand, 0), first);
  }
}

TEST(CostlyPairsTest, TrianglesThatCrossHaveNoClosedForm) {
  const Shapes crossing = {MakeShape({-1, -1, 0}, {1, -1, 0}, {0, 1, 0}),
                           MakeShape({0, 0, -0.1}, {0.1, 0, 0.1}, {-0.1, 0, 0.1})};
  const Integrand integrand = IntegrandOf(crossing, kDoubleLayer, /*is_p0_layer=*/true, 0, 1e-4);
  EXPECT_FALSE(AverageFacingPair(integrand, crossing[0], crossing[1]).has_value());
}

}  // namespace
}  // namespace h2bem
