#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "engine/formulations/capacitance.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using ::testing::HasSubstr;

constexpr double kSphereFarads = 4 * std::numbers::pi * kVacuumPermittivity;

std::string Refusal(const absl::StatusOr<Solution>& result) {
  return std::string(result.status().message());
}

TEST(CapacitanceTest, OfADiscIsEightTimesItsRadius) {
  for (const double radius : {1e-9, 1e3}) {
    const Solution solution = Body(Moved(MakeDisc(16), {}, radius)).Capacitance().value();
    EXPECT_NEAR(solution.capacitance.farads[0] / (8 * kVacuumPermittivity * radius), 1, 3e-3);
    EXPECT_LE(solution.summary.krylov.iterations, 8);
  }
}

TEST(CapacitanceTest, OfNestedSpheresInADielectricHasItsFieldBetweenThem) {
  Body spheres(Joined(MakeSphere(10), Moved(MakeSphere(10), {}, 2)));
  const Solution solution = spheres.Capacitance({{}, {3}}).value();
  const std::vector<double> exact = {2, -2, -2, 4};
  for (size_t i = 0; i < exact.size(); ++i) {
    EXPECT_NEAR(solution.capacitance.farads[i] / (3 * kSphereFarads * exact[i]), 1, 7e-3);
  }
  EXPECT_LT(spheres.Error(solution, Shell(1.5), [](const Vec3& x) { return 2 / Norm(x) - 1; }),
            0.025);
}

TEST(CapacitanceTest, TakesGroupsInTheirOrderAndLeavesOutTheRest) {
  const SurfaceMesh ball = MakeSphere(5);
  const SurfaceMesh pair = Joined(Moved(ball, {4, 0, 0}, 0.5), ball);
  const SurfaceMesh mesh = Joined(Moved(ball, {0, 2.5, 0}), pair);
  Body all(mesh, {GroupWhere("large", mesh, [](const Vec3& x) { return Norm(x) < 1.1; }),
                  GroupWhere("small", mesh, [](const Vec3& x) { return x.x > 3; })});
  const Solution chosen = all.Capacitance({{"small", "large"}}).value();
  const Solution alone = Body(pair).Capacitance().value();
  for (int i = 0; i < 4; ++i)
    EXPECT_NEAR(chosen.capacitance.farads[i] / alone.capacitance.farads[i], 1, 1e-3);
  EXPECT_THAT(chosen.summary.warnings, testing::ElementsAre(HasSubstr("Left out 200 triangles")));
  EXPECT_THAT(Refusal(all.Capacitance({{"tiny"}})),
              HasSubstr("the mesh has only \"large\", \"small\""));
  EXPECT_THAT(Refusal(all.Capacitance({{"small", "small"}})), HasSubstr("must not overlap"));
  EXPECT_THAT(Refusal(all.Capacitance({{}, {0}})), HasSubstr("relative_permittivity is 0"));
}

TEST(CapacitanceTest, RefusesConductorsThatTouchInAnyWay) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 2);
  // At a corner, through each other, face to face without a common vertex, and nearly so.
  for (const Vec3& shift :
       {Vec3{1, 1, 1}, Vec3{0.7, 0.2, 0.1}, Vec3{1, 0.13, 0.21}, Vec3{1 + 1e-7, 0.13, 0.21}}) {
    Body pair(Joined(cube, Moved(cube, shift)));
    EXPECT_THAT(Refusal(pair.Capacitance()), HasSubstr("\"1\" and \"2\" touch"));
    EXPECT_EQ(pair.assemblies(), 0);
  }
  Body halves(cube, {GroupWhere("low", cube, [](const Vec3& x) { return x.z < 0.5; }),
                     GroupWhere("high", cube, [](const Vec3& x) { return x.z > 0.5; })});
  EXPECT_THAT(Refusal(halves.Capacitance({{"low", "high"}})), HasSubstr("touch"));
}

TEST(CapacitanceTest, ResolvesANarrowGapInFewSteps) {
  constexpr double kGap = 1e-4;
  const Solution solution =
      Body(Joined(MakeDisc(7), Moved(MakeDisc(7), {0, 0, kGap}))).Capacitance().value();
  const double area = Body(MakeDisc(7)).boundary().checked().report.area;
  EXPECT_NEAR(-solution.capacitance.farads[1] / (kVacuumPermittivity * area / kGap), 1, 3e-3);
  EXPECT_LE(solution.summary.krylov.iterations, 25);
}

TEST(CapacitanceTest, IsUnmovedBySliversAndTrianglesWithoutArea) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 5, 2);
  const double clean = Body(cube).Capacitance()->capacitance.farads[0];
  for (const double offset : {1e-6, 0.0}) {
    const Solution solution = Body(WithSlivers(cube, offset)).Capacitance().value();
    EXPECT_NEAR(solution.capacitance.farads[0] / clean, 1, 5e-4);
    EXPECT_LE(solution.summary.krylov.iterations, 12);
  }
}

}  // namespace
}  // namespace h2bem
