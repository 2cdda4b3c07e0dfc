// Solves and fields on bodies of many wavelengths.

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using enum Condition;

// A ball of another medium is rigid or soft in the limit of its density.
constexpr double kRigid = 1e9;

Scalar TotalAroundBall(const Vec3& x, double wavenumber, double sound_speed, double density) {
  return std::exp(kI * wavenumber * x.z) + ScatteredByBall(x, wavenumber, sound_speed, density);
}

// Their distances from the unit sphere spread evenly over the logarithms between these.
std::vector<Vec3> PointsAround(int count, double nearest, double farthest) {
  std::mt19937 engine(count);
  std::normal_distribution<double> normal;
  std::vector<Vec3> points;
  for (int i = 0; i < count; ++i) {
    const Vec3 direction = Direction({normal(engine), normal(engine), normal(engine)});
    points.push_back((1 + nearest * std::pow(farthest / nearest, 1.0 * i / count)) * direction);
  }
  return points;
}

TEST(HighFrequencyTest, RigidAndSoftSpheresFollowTheSeriesInFewStepsAndLittleMemory) {
  for (const int divisions : {24, 48}) {
    const double wavenumber = divisions / 2.0;
    Body sphere(MakeSphere(divisions));
    for (const Condition condition : {kNeumann, kDirichlet}) {
      const Solution solution = sphere.Solve(Scattering(condition, kUpward), wavenumber);
      const auto exact = [&](const Vec3& x) {
        return TotalAroundBall(x, wavenumber, 1.1, condition == kNeumann ? kRigid : 1 / kRigid);
      };
      EXPECT_LT(sphere.Error(solution, PointsAround(40, 0.3, 3), exact), 0.12 / divisions);
      EXPECT_LT(solution.summary.krylov.iterations, 15);
      EXPECT_LT(solution.summary.bytes, 4000 * solution.summary.unknowns);
    }
  }
}

// The creeping waves meet on the axis behind the sphere. With the energy of their kinks left in,
// the field there is off by 6e-3.
TEST(HighFrequencyTest, TheBrightSpotInTheShadowOfALargeSphereIsRight) {
  constexpr double kWavenumber = 64;
  Body sphere(MakeSphere(128));
  const Solution solution = sphere.Solve(Scattering(kNeumann, kUpward), kWavenumber);
  const Vec3 spot = {0, 0, 2};
  const Scalar found = sphere.FieldAt(solution, {&spot, 1}).samples[0][0].value;
  EXPECT_LT(std::abs(found - TotalAroundBall(spot, kWavenumber, 1.1, kRigid)), 3e-3);
  EXPECT_LE(solution.summary.krylov.iterations, 10);
}

TEST(HighFrequencyTest, AResidualFarBelowTheToleranceIsReached) {
  Body sphere(MakeSphere(20));
  const Solution solution =
      sphere.Solve(Scattering(kNeumann, kUpward), 10, {.tolerance = 1e-3, .residual = 1e-10});
  EXPECT_LE(solution.summary.krylov.residual, 1e-10);
  EXPECT_LT(solution.summary.bytes, 5000 * solution.summary.unknowns);
}

TEST(HighFrequencyTest, AQuarterOfAPenetrableBallFollowsTheSeries) {
  constexpr double kWavenumber = 11;
  const auto quarter =
      BodyOf({{"ball", Where(Ball(32), [](const Vec3& x) { return x.x > 0 && x.y < 0; })}});
  Problem problem = Scattering(kNeumann, kUpward);
  problem.surroundings.media = {
      {.where = "ball", .sound_speed = 1.2 * problem.sound_speed, .density = 2 * problem.density}};
  problem.surroundings.mirrors = {{{0}, {1}}, {}};
  const Solution solution = quarter->Solve(problem, kWavenumber);
  EXPECT_LT(quarter->Error(solution, PointsAround(40, 0.3, 3),
                           [](const Vec3& x) { return TotalAroundBall(x, kWavenumber, 1.2, 2); }),
            1e-2);
}

// Fewer than eight points sum the triangles one by one.
TEST(HighFrequencyTest, FieldsAndFarFieldsAreThoseOfDirectSums) {
  Body sphere(Moved(MakeSphere(24), {1e-3, 0, 0}));
  Problem driven = Outside(kNeumann, Everywhere("z > 0.5"));
  for (const auto& [problem, wavenumber] :
       {std::pair(driven, Scalar(12)), {Scattering(kDirichlet, kUpward), Scalar(-12, 0.5)}}) {
    Solution solution = sphere.Solve(problem, wavenumber);
    for (const double tolerance : {1e-3, 1e-6}) {
      const std::vector<Vec3> points = PointsAround(600, 2e-3, wavenumber.imag() > 0 ? 20 : 1e3);
      solution.summary.tolerance = tolerance;
      const FieldOptions options = {.has_gradient = true, .is_scattered = true};
      const std::vector<FieldSample> fields = sphere.FieldAt(solution, points, options).samples[0];
      const std::vector<FieldSample> pattern = sphere.FarFieldAt(solution, points);
      solution.summary.tolerance = 1e-8;
      double far_errors2 = 0;
      double far_squares = 0;
      for (size_t i = 0; i < points.size(); i += 13) {
        const FieldSample exact = sphere.FieldAt(solution, {&points[i], 1}, options).samples[0][0];
        // This is the size of the field where it is strong.
        const double size = std::exp(-wavenumber.imag() * (Norm(points[i]) - 1)) / Norm(points[i]) /
                            (problem.condition == kNeumann ? 12 : 1);
        EXPECT_LT(std::abs(fields[i].value - exact.value), tolerance * size) << i;
        for (int axis = 0; axis < 3; ++axis) {
          EXPECT_LT(std::abs(fields[i].gradient[axis] - exact.gradient[axis]),
                    30 * tolerance * size)
              << i;
        }
        const Scalar far = sphere.FarFieldAt(solution, {points[i]})[0].value;
        far_errors2 += std::norm(pattern[i].value - far);
        far_squares += std::norm(far);
      }
      EXPECT_LT(std::sqrt(far_errors2 / far_squares), tolerance);
    }
  }
}

// A lossless body sends on all that it gets, so a source beside it radiates what it does against
// the scattered field at its own place.
TEST(HighFrequencyTest, ThePowerOfASourceBesideABodyIsThatOfItsOwnField) {
  constexpr double kWavenumber = 40;
  const Vec3 place = {0.3, 0.2, 1.25};
  Body sphere(MakeSphere(80));
  const Solution solution =
      sphere.Solve(Scattering(kNeumann, {Wave::kPointSource, place}), kWavenumber);
  Body speck(Moved(MakeSphere(2), {}, 1e-4));
  const Solution alone =
      speck.Solve(Scattering(kNeumann, {Wave::kPointSource, place}), kWavenumber);
  const Scalar echo =
      sphere.FieldAt(solution, {&place, 1}, {.is_scattered = true}).samples[0][0].value;
  EXPECT_NEAR(solution.power.radiated[0] / alone.power.radiated[0],
              1 + 4 * std::numbers::pi * echo.imag() / kWavenumber, 2e-3);
}

// About 450 waves can cross its walls, and it takes about as many steps.
TEST(HighFrequencyTest, ARigidRoomConverges) {
  Body room(MakeBrick({5, 4.1, 3.3}, 16));
  const Solution solution =
      room.Solve(Inside(kNeumann, Everywhere("(x > 4.9) * (y < 0.7) * (z < 1.2)")), 7.5,
                 {.tolerance = 1e-2, .residual = 1e-3});
  EXPECT_GT(solution.summary.krylov.iterations, 200);
  EXPECT_LT(solution.summary.krylov.iterations, 450);
}

}  // namespace
}  // namespace h2bem
