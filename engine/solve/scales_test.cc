// Answers that are far smaller than the field around them: a small body's, a long wave's echo, and
// the power that it carries.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum Condition;
using std::numbers::pi;

Scalar ValueAt(const Body& body, const Solution& solution, const Vec3& point,
               bool is_scattered = false) {
  return body.FieldAt(solution, {&point, 1}, {.is_scattered = is_scattered}).samples[0][0].value;
}

// ∫ |F|² over all directions, by a rule that is even in cos θ and in φ.
double RadiatedPower(const Body& body, const Solution& solution) {
  constexpr int kDirections = 2000;
  std::vector<Vec3> directions;
  for (int i = 0; i < kDirections; ++i) {
    const double z = (2 * i + 1.0) / kDirections - 1;
    const double angle = 2 * pi * std::numbers::phi * i;
    directions.push_back(
        {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z});
  }
  double sum = 0;
  for (const FieldSample& sample : body.FarFieldAt(solution, directions))
    sum += std::norm(sample.value);
  return 4 * pi * sum / kDirections;
}

// ∫ Im(ū ∂u/∂n) / κ over the surface, which Green's identity makes equal to that.
double GivenPower(const Body& body, const Solution& solution) {
  const bool has_u_first = solution.arrays[0].name == "dirichlet";
  const std::vector<Scalar> u =
      body.boundary().mass().Means()(solution.arrays[has_u_first ? 0 : 1].values).Entries(0);
  const std::vector<Scalar> t = solution.arrays[has_u_first ? 1 : 0].values.Entries(0);
  double sum = 0;
  for (size_t i = 0; i < t.size(); ++i)
    sum += body.boundary().areas()[i] * (std::conj(u[i]) * t[i]).imag();
  return sum / solution.wavenumber.real();
}

class SmallBodyTest : public testing::TestWithParam<double> {
 protected:
  static constexpr Vec3 kPlace = {3, 0, 0};
  double radius_ = GetParam();
  SurfaceMesh ball_ = MakeSphere(6);
  SurfaceMesh speck_ = Moved(MakeSphere(6), kPlace, radius_);
  Body large_{ball_};
  Body small_{speck_};
  Body both_{Joined(ball_, speck_)};
  Vec3 beside_ = kPlace + Vec3{0, 0, 2 * radius_};
};

// A soft sphere multiplies the field around it by 1 - a/r.
TEST_P(SmallBodyTest, ASoftOneScreensTheFieldOfALargeOne) {
  const Scalar screened =
      1.0 - ValueAt(small_, small_.Solve(Outside(kDirichlet, Everywhere("1")), 0), beside_);
  EXPECT_NEAR(screened.real(), 0.5, 0.01);
  for (const double wavenumber : {0, 1}) {
    const Problem problem = Outside(kDirichlet, Everywhere("x < 2"));
    const Scalar alone = ValueAt(large_, large_.Solve(problem, wavenumber), beside_);
    const Scalar found = ValueAt(both_, both_.Solve(problem, wavenumber), beside_);
    EXPECT_LT(std::abs(found / (screened * alone) - 1.0), 0.01) << wavenumber;
  }
}

// It is a point source for the large one, which must not be ignored in its turn.
TEST_P(SmallBodyTest, ADrivenOneIsEchoedByALargeOne) {
  const Vec3 behind = {-1.2, 0.3, 0};
  const Wave source = {Wave::kPointSource, kPlace};
  for (const Condition condition : {kDirichlet, kNeumann}) {
    const Problem driven = Outside(condition, Everywhere("x > 2"));
    const Solution alone = small_.Solve(driven, 1);
    const Scalar strength =
        ValueAt(small_, alone, behind) / WaveField({&source, 1}, 1, behind).value;
    const Scalar echoed =
        strength * ValueAt(large_, large_.Solve(Scattering(condition, source), 1), behind);
    const Solution together = both_.Solve(driven, 1);
    EXPECT_LT(std::abs(ValueAt(both_, together, behind) / echoed - 1.0), 0.02);
    EXPECT_LT(std::abs(ValueAt(both_, together, beside_) / ValueAt(small_, alone, beside_) - 1.0),
              0.01);
  }
}

INSTANTIATE_TEST_SUITE_P(Radii, SmallBodyTest, testing::Values(1e-3, 1e-4, 1e-6));

// Rayleigh's limit: the near field is that of potential flow, and F = -κ² (1/3 - cos θ / 2).
TEST(LongWaveTest, ARigidSphereScattersWithTheSameRelativeErrorAtAnyFrequency) {
  Body ball(Moved(MakeSphere(12), {}, 1, 0.4));
  const std::vector<Vec3> directions = MakeSphere(10).vertices;
  for (const double wavenumber : {1e-2, 1e-4, 1e-8}) {
    SCOPED_TRACE(wavenumber);
    const Solution solution = ball.Solve(Scattering(kNeumann, kUpward), wavenumber);
    EXPECT_LT(std::abs(ValueAt(ball, solution, {0, 0, -2}, true) / (-kI * wavenumber / 8.0) - 1.0),
              0.03);
    const std::vector<FieldSample> pattern = ball.FarFieldAt(solution, directions);
    for (size_t i = 0; i < directions.size(); ++i) {
      ASSERT_LT(
          std::abs(pattern[i].value / (wavenumber * wavenumber) + 1.0 / 3 - directions[i].z / 2),
          0.015);
    }
    // The arrays are still those of the whole field.
    const double top = ball.boundary().mesh().vertices[0].z;
    EXPECT_LT(std::abs(solution.arrays[0].values(0, 0) - 1.0 - 1.5 * kI * wavenumber * top),
              0.03 * wavenumber);
    EXPECT_TRUE(solution.arrays[1].values.IsZero());
  }
}

// A wall that yields takes in the volume -iκ/ζ for each unit of pressure and area.
TEST(LongWaveTest, AYieldingSphereScattersAsAMonopole) {
  Body ball(MakeSphere(8));
  Problem problem = Scattering(kNeumann, kUpward);
  problem.walls = {Yielding("", 2)};
  const Scalar pattern = ball.FarFieldAt(ball.Solve(problem, 1e-6), {{1, 0, 0}})[0].value;
  EXPECT_LT(std::abs(pattern / (0.5e-6 * kI) - 1.0), 0.02);
}

class PowerTest : public testing::TestWithParam<unsigned> {};

TEST_P(PowerTest, WhatASurfaceGivesOffArrivesFarAway) {
  std::mt19937 engine(GetParam());
  std::uniform_real_distribution<double> side(1, 1.3);
  const Vec3 sides = {side(engine), side(engine), side(engine)};
  Body cabinet(MakeBrick(sides, 12));
  const Problem piston = Outside(kNeumann, Everywhere("nz < 0 && 0.3 < x < 0.9 && 0.2 < y < 0.8"));
  const double radius = cabinet.boundary().radius();
  for (const double size : SampleOf<double>({1e-4, 1e-3, 1e-2, 0.1, 1.0, 3.0, 10.0}, 3)) {
    const Solution solution = cabinet.Solve(piston, size / radius);
    EXPECT_NEAR(GivenPower(cabinet, solution) / RadiatedPower(cabinet, solution), 1, 0.02) << size;
  }
  for (const double size : SampleOf<double>({1e-4, 1e-2, 1.0}, 3)) {
    const Solution solution = cabinet.Solve(Outside(kDirichlet, Everywhere("1")), size / radius);
    EXPECT_NEAR(GivenPower(cabinet, solution) / RadiatedPower(cabinet, solution), 1, 0.05) << size;
  }
}

INSTANTIATE_TEST_SUITE_P(Seeds, PowerTest, testing::Range(0U, 2U));

// Far away, the whole field is F exp(iκr)/r with the total pattern.
TEST(FarFieldTest, TheTotalOneHasTheIncidentPointSource) {
  Body ball(MakeSphere(4));
  const Solution solution =
      ball.Solve(Scattering(kNeumann, {Wave::kPointSource, {0.2, 0, 1.3}}), 1.5);
  constexpr double kFar = 1e5;
  const std::vector<Vec3> directions = Shell(1);
  const std::vector<FieldSample> pattern = ball.FarFieldAt(solution, directions, /*is_total=*/true);
  for (size_t i = 0; i < directions.size(); ++i) {
    const Scalar limit =
        kFar * std::exp(-1.5 * kFar * kI) * ValueAt(ball, solution, kFar * directions[i]);
    EXPECT_LT(std::abs(pattern[i].value / limit - 1.0), 1e-3);
  }
}

}  // namespace
}  // namespace h2bem
