// Entries against closed forms, by Sauter-Schwab rules and by adaptive quadrature.

#include <gtest/gtest.h>

#include <cmath>
#include <complex>
#include <numbers>
#include <vector>

#include "engine/quadrature/rules/gauss.h"
#include "engine/quadrature/singular/sauter_schwab.h"
#include "engine/testing/scalar_formulas.h"

namespace h2bem {
namespace {

using std::numbers::pi;
using Surface = std::vector<TriangleShape>;

constexpr Kernel kSingleLayer = {Layer::kSingle, 0};
constexpr Kernel kDoubleLayer = {Layer::kDouble, 0};

double Area(const TriangleShape& t) { return h2bem::Area(Localize(t, t.centroid)); }

std::complex<double> ByRule(const Kernel& kernel, const TriangleShape& row,
                            const TriangleShape& column) {
  CornerOrder order;
  const Adjacency adjacency = FindAdjacency(row, column, order);
  return ScalarMean(kernel, Localize(row, column, order), adjacency, kLevels - 2);
}

std::complex<double> Adaptively(const Kernel& kernel, const TriangleShape& row,
                                const TriangleShape& column) {
  const Integral mean = ScalarAdaptiveMean(kernel, row, column, 1e-9);
  EXPECT_TRUE(mean.converged);
  return mean.value;
}

template <class Method>
double Integrate(const Method& method, const Kernel& kernel, const Surface& rows,
                 const Surface& columns) {
  double sum = 0;
  for (const TriangleShape& row : rows) {
    for (const TriangleShape& column : columns) {
      sum += Area(row) * Area(column) * method(kernel, row, column).real();
    }
  }
  return sum;
}

// An a × b rectangle at the height z, as four triangles around its centre, facing up.
Surface Rectangle(double a, double b, double z = 0) {
  const Vec3 corners[] = {{0, 0, z}, {a, 0, z}, {a, b, z}, {0, b, z}};
  Surface surface;
  for (int i = 0; i < 4; ++i) {
    surface.push_back(MakeShape(corners[i], corners[(i + 1) % 4], {a / 2, b / 2, z}));
  }
  return surface;
}

// ∫∫ 1/r over an a × b rectangle and itself. The cubes are (a³ + b³ - d³)/3 without cancellation.
double RectangleEnergy(double a, double b) {
  const double d = std::hypot(a, b);
  const double cubes = (b * b * b - b * b * (a * a + a * d + d * d) / (a + d)) / 3;
  return 2 * (a * a * b * std::asinh(b / a) + a * b * b * std::asinh(a / b) + cubes);
}

TEST(EntriesTest, EquilateralTriangleOnItself) {
  const TriangleShape t = MakeShape({0, 0, 0}, {1, 0, 0}, {0.5, std::sqrt(0.75), 0});
  EXPECT_NEAR(ByRule(kSingleLayer, t, t).real(), 4 * std::log(3), 1e-12);
  EXPECT_NEAR(Adaptively(kSingleLayer, t, t).real(), 4 * std::log(3), 1e-9);
  EXPECT_EQ(ByRule(kDoubleLayer, t, t), 0.0);
  EXPECT_EQ(Adaptively(kDoubleLayer, t, t), 0.0);
}

TEST(EntriesTest, SquareHasEveryKindOfAdjacency) {
  const Surface square = Rectangle(1, 1);
  EXPECT_NEAR(Integrate(ByRule, kSingleLayer, square, square), RectangleEnergy(1, 1), 1e-10);
  EXPECT_NEAR(Integrate(Adaptively, kSingleLayer, square, square), RectangleEnergy(1, 1), 1e-9);
}

TEST(EntriesTest, StripOfSlivers) {
  const Surface strip = Rectangle(1, 1e-4);
  EXPECT_NEAR(Integrate(Adaptively, kSingleLayer, strip, strip) / RectangleEnergy(1, 1e-4), 1,
              1e-8);
}

// From inside a closed surface its solid angle is 4π, and from on it 2π.
TEST(EntriesTest, DoubleLayerOfATetrahedronIsItsSolidAngle) {
  const auto tetrahedron = [](double height) {
    const Vec3 a = {0, 0, 0};
    const Vec3 b = {1, 0, 0};
    const Vec3 c = {0.4, 0.9, 0};
    const Vec3 top = {0.5, 0.3, height};
    return Surface{MakeShape(a, c, b), MakeShape(a, b, top), MakeShape(b, c, top),
                   MakeShape(c, a, top)};
  };
  const Surface plump = tetrahedron(0.8);
  for (const TriangleShape& face : plump) {
    EXPECT_NEAR(Integrate(ByRule, kDoubleLayer, {face}, plump) / Area(face), -2 * pi, 1e-8);
  }
  const Surface flat = tetrahedron(1e-5);
  for (const TriangleShape& face : flat) {
    EXPECT_NEAR(Integrate(Adaptively, kDoubleLayer, {face}, flat) / Area(face), -2 * pi, 1e-8);
  }
  const TriangleShape inside = MakeShape({0.4, 0.2, 1e-4}, {0.6, 0.2, 1e-4}, {0.5, 0.4, 2e-4});
  EXPECT_NEAR(Integrate(Adaptively, kDoubleLayer, {inside}, plump) / Area(inside), -4 * pi, 1e-8);
}

// A shift of a triangle along its normal differentiates the single layer.
TEST(EntriesTest, DoubleLayerIsTheNormalDerivativeOfTheSingleLayer) {
  const TriangleShape row = MakeShape({0, 0, 1}, {1, 0, 1.5}, {0, 1, 1.2});
  const auto column = [](double z) { return MakeShape({0, 0, z}, {1, 0.2, z}, {0.3, 1, z}); };
  for (const std::complex<double> wavenumber : {std::complex(0.0), {3, 0}, {2, 1}, {0, 2}}) {
    const Kernel single = {Layer::kSingle, wavenumber};
    const std::complex<double> slope =
        (ByRule(single, row, column(1e-5)) - ByRule(single, row, column(-1e-5))) / 2e-5;
    EXPECT_LT(std::abs(ByRule({Layer::kDouble, wavenumber}, row, column(0)) - slope), 1e-8);
  }
}

// On a unit square the difference of two points has the density (1 - |u|)(1 - |v|). In polar
// coordinates that leaves a smooth integral, with no series and no Sauter-Schwab face in it.
TEST(EntriesTest, HelmholtzOnASquare) {
  for (const std::complex<double> wavenumber : {std::complex(3.0), {2, 1}, {0, 4}, {15, 0}}) {
    std::complex<double> exact = 0;
    for (const auto& [t, angle_weight] : GaussRule(20)) {
      const double cosine = std::cos(t * pi / 4);
      for (const auto& [u, weight] : GaussRule(20)) {
        exact += 2 * pi * angle_weight * weight / cosine * (1 - u) *
                 (1 - u * std::tan(t * pi / 4)) *
                 std::exp(std::complex(0.0, u / cosine) * wavenumber);
      }
    }
    std::complex<double> by_rule = 0;
    std::complex<double> adaptively = 0;
    const Surface square = Rectangle(1, 1);
    for (const TriangleShape& column : square) {
      by_rule += ByRule({Layer::kSingle, wavenumber}, square[0], column) / 4.0;
      adaptively += Adaptively({Layer::kSingle, wavenumber}, square[0], column) / 4.0;
    }
    EXPECT_LT(std::abs(adaptively - exact), 1e-8) << wavenumber;
    if (std::abs(wavenumber) * std::numbers::sqrt2 < MaxSeriesPhase(Precision::kDouble)) {
      EXPECT_LT(std::abs(by_rule - exact), 1e-9) << wavenumber;
    }
  }
}

TEST(EntriesTest, RadialMomentsAreThoseOfTheDensities) {
  for (int power = -1; power < 5; ++power) {
    std::array<double, 3> sums = {0, 0, 0};
    for (const auto& [xi, weight] : GaussRule(8)) {
      const double factor = weight * std::pow(xi, power);
      sums[0] += factor * 4 * xi * xi * xi;
      sums[1] += factor * 12 * xi * xi * (1 - xi);
      sums[2] += factor * 12 * xi * (1 - xi) * (1 - xi);
    }
    EXPECT_NEAR(RadialMoment(Adjacency::kVertex, power), sums[0], 1e-13);
    EXPECT_NEAR(RadialMoment(Adjacency::kEdge, power), sums[1], 1e-13);
    EXPECT_NEAR(RadialMoment(Adjacency::kIdentical, power), sums[2], 1e-13);
  }
}

}  // namespace
}  // namespace h2bem
