// Planes of symmetry and half spaces.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <utility>
#include <vector>

#include "engine/formulations/capacitance.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

constexpr Plane kBaffle = {2, 0, false};

Problem With(Problem problem, Mirrors mirrors) {
  problem.surroundings.mirrors = std::move(mirrors);
  return problem;
}

TEST(MirrorsTest, APartGivesTheWholeBodysFieldAndPowersInAnEighthOfTheMemory) {
  const Vec3 center = {0.5, -1, 0.25};
  const auto whole = BodyOf({{"ball", Ball(10, 1, center)}});
  const auto part = BodyOf({{"ball", Where(Ball(10, 1, center), [&](const Vec3& x) {
                               return x.x > center.x && x.y < center.y && x.z > center.z;
                             })}});
  Problem lined = Scattering(Condition::kNeumann, {Wave::kPlane, {1, 2, 3}});
  lined.walls = {Yielding("", {1, 0.5})};
  Problem filled = Scattering(Condition::kNeumann, {Wave::kPointSource, {0.2, -0.8, 0}});
  filled.surroundings.media = {{.where = "ball", .density = 3}};
  for (const Problem& problem :
       {lined, filled, Scattering(Condition::kDirichlet, {Wave::kPointSource, {-1, 0.5, -1}})}) {
    const Solution expected = whole->Solve(problem, 3.15);
    const Solution found =
        part->Solve(With(problem, {{{0, center.x}, {1, center.y}, {2, center.z}}, {}}), 3.15);
    EXPECT_LT(part->Error(found, Shell(3),
                          [&](const Vec3& x) {
                            return whole->FieldAt(expected, {&x, 1}).samples[0][0].value;
                          }),
              1e-3);
    EXPECT_NEAR(found.power.radiated[0] / expected.power.radiated[0], 1, 1e-3);
    EXPECT_NEAR(found.power.absorbed[0], expected.power.absorbed[0],
                1e-3 * expected.power.radiated[0]);
    EXPECT_LT(static_cast<double>(found.summary.bytes),
              0.3 * static_cast<double>(expected.summary.bytes));
  }
}

TEST(MirrorsTest, AScreenMayLieInAPlaneOfSymmetryOrCrossIt) {
  const Problem problem = Scattering(Condition::kNeumann, {Wave::kPlane, {1, 0, 2}});
  Body disc(EvenDisc(8));
  const Solution expected = disc.Solve(problem, 2);
  const auto half = BodyOf({{"disc", Where(EvenDisc(8), [](const Vec3& x) { return x.x > 0; })}});
  const Solution found = half->Solve(With(problem, {{{0}, {2}}, {}}), 2);
  EXPECT_LT(half->Error(
                found, Shell(2),
                [&](const Vec3& x) { return disc.FieldAt(expected, {&x, 1}).samples[0][0].value; }),
            1e-3);
}

TEST(MirrorsTest, OddDataGiveAnOddField) {
  const auto half = BodyOf({{"ball", Where(Ball(8), [](const Vec3& x) { return x.y > 0; })}});
  for (const Condition condition : {Condition::kDirichlet, Condition::kNeumann}) {
    const Problem problem =
        With(Inside(condition, Everywhere(condition == Condition::kDirichlet ? "y" : "ny")),
             {{{1, 0, true}}, {}});
    EXPECT_LT(half->Error(half->Solve(problem, 0), Shell(0.5), [](const Vec3& x) { return x.y; }),
              1e-3);
  }
}

TEST(MirrorsTest, ABallOverAGroundConvergesWithOrderTwo) {
  const double alpha = std::acosh(1.5);
  double exact = 0;
  for (int n = 1; n < 40; ++n)
    exact += 4 * std::numbers::pi * kVacuumPermittivity * std::sinh(alpha) / std::sinh(n * alpha);
  const auto error = [&](int n) {
    const auto half =
        BodyOf({{"ball", Where(Ball(n, 1, {0, 0, 3.5}), [](const Vec3& x) { return x.x < 0; })}});
    return half->Capacitance({{}, {.mirrors = {{{0}}, Plane{2, 2, true}}}})->capacitance.farads[0] /
               exact -
           1;
  };
  EXPECT_NEAR(OrderOf(error(5), error(10)), 2, 0.2);
}

TEST(MirrorsTest, ASlabOnAGroundIsHalfOfOneBetweenOppositeStrips) {
  const SurfaceMesh strip = Moved(MakeBrick({0.4, 0.4, 0.1}, 3), {0.3, 0.3, 0.15});
  const SurfaceMesh slab = MakeBrick({1, 1, 0.4}, 4);
  const Surroundings grounded = {.media = {{"slab", 6}}, .mirrors = {{}, Plane{2, 0, true}}};
  const double farads = BodyOf({{"strip", strip}, {"slab", slab}})
                            ->Capacitance({{}, grounded})
                            ->capacitance.farads[0];
  const Plane plane = {2};
  const SurfaceMesh both =
      WithImages(Where(slab, [](const Vec3& x) { return x.z > 0; }), {&plane, 1});
  const std::vector<double> matrix =
      BodyOf({{"strips", WithImages(strip, {&plane, 1})}, {"slab", both}})
          ->Capacitance({{}, {.media = {{"slab", 6}}}})
          ->capacitance.farads;
  EXPECT_NEAR(farads / (matrix[0] - matrix[1]), 1, 3e-4);
}

TEST(MirrorsTest, APistonConvergesWithOrderTwoWhicheverWayItFaces) {
  constexpr double kWavenumber = 3;
  const double exact = 1 - std::cyl_bessel_j(1, 2 * kWavenumber) / kWavenumber;
  const auto error = [&](SurfaceMesh disc) {
    Body piston(std::move(disc));
    const Solution solution = piston.Solve(
        With(Outside(Condition::kNeumann, {"", "1", true}), {{}, kBaffle}), kWavenumber);
    EXPECT_EQ(piston.FarFieldAt(solution, {{0, 1, -1}})[0].value, 0.0);
    EXPECT_NEAR(solution.power.efficiency[0] / exact, 1, 0.01);
    return piston.Error(solution, std::vector<Vec3>{{0, 0, 0.5}, {0, 0, 2}}, [&](const Vec3& x) {
      return 1.204 * 343 *
             (std::exp(kI * kWavenumber * x.z) - std::exp(kI * kWavenumber * std::hypot(x.z, 1)));
    });
  };
  SurfaceMesh turned = EvenDisc(12);
  for (Triangle& triangle : turned.triangles) std::swap(triangle[1], triangle[2]);
  EXPECT_NEAR(OrderOf(error(EvenDisc(6)), error(turned)), 2, 0.2);
}

// The walls of a recess that have the data of the incident and the reflected wave leave those as
// they are.
TEST(MirrorsTest, ARecessConvergesWithOrderTwo) {
  const std::vector<Vec3> points = {{0.2, 0.1, -0.5}, {-0.3, 0.2, 0}, {0, 0, 0.4}, {2, 0, 1}};
  for (const bool is_soft : {false, true}) {
    const auto exact = [&](const Vec3& x) {
      return is_soft ? -2.0 * kI * std::sin(2 * x.z) : 2 * std::cos(2 * x.z);
    };
    Problem problem =
        Outside(Condition::kNeumann, Everywhere(is_soft ? "-4i*nz*cos(2*z)" : "-4*nz*sin(2*z)"));
    problem.loads[0].incident = {{Wave::kPlane, {0, 0, -1}}};
    const auto error = [&](int n, const std::vector<Plane>& symmetry) {
      const auto bowl = BodyOf({{"bowl", Where(Ball(n), [&](const Vec3& x) {
                                   return x.z < 0 && (symmetry.empty() || (x.x > 0 && x.y > 0));
                                 })}});
      const Solution solution = bowl->Solve(With(problem, {symmetry, Plane{2, 0, is_soft}}), 2);
      EXPECT_LT(
          std::abs(bowl->FieldAt(solution, points, {.is_scattered = true}).samples[0][0].value),
          0.03);
      return bowl->Error(solution, points, exact);
    };
    const double coarse = error(6, {});
    EXPECT_GT(OrderOf(coarse, error(12, {})), 1.7);
    EXPECT_GT(OrderOf(coarse, error(12, {{0}, {1}})), 1.7);
  }
}

// A cone's dust cap may rise out of its recess, with triangles that cross the plane.
TEST(MirrorsTest, ARecessMayHoldAPartThatRisesAboveThePlane) {
  SurfaceMesh cone = EvenDisc(12);
  for (Vec3& vertex : cone.vertices)
    vertex.z = (1 - Dot(vertex, vertex)) * (0.17 - 1.1 * Dot(vertex, vertex));
  const auto body = BodyOf({{"cone", cone}});
  Problem problem = With(Outside(Condition::kNeumann, Everywhere("-4*nz*sin(2*z)")), {{}, kBaffle});
  problem.loads[0].incident = {{Wave::kPlane, {0, 0, -1}}};
  EXPECT_LT(body->Error(body->Solve(problem, 2), std::vector<Vec3>{{0.75, 0, -0.1}, {0, 0, 0.5}},
                        [](const Vec3& x) { return 2 * std::cos(2 * x.z); }),
            2e-3);
}

}  // namespace
}  // namespace h2bem
