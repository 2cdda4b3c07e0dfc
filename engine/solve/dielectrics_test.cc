// Capacitances and steady currents in several media.

#include <gmock/gmock.h>

#include <numbers>
#include <string>
#include <vector>

#include "engine/formulations/capacitance.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

constexpr double kUnitBall = 4 * std::numbers::pi * kVacuumPermittivity;

using ContrastTest = testing::TestWithParam<double>;

TEST_P(ContrastTest, ACoatedBallConvergesWithOrderTwoInEvenSteps) {
  const double permittivity = GetParam();
  const double exact = 1 / (0.5 / permittivity + 0.5);
  std::vector<double> errors;
  for (const int n : {4, 8}) {
    const auto body = BodyOf({{"core", Ball(n)}, {"coat", Ball(n, 2)}});
    const Solution solution =
        body->Capacitance({{"core"}, {.media = {{"coat", permittivity}}}}).value();
    errors.push_back(solution.capacitance.farads[0] / (kUnitBall * exact) - 1);
    EXPECT_LE(solution.summary.krylov.iterations, 20);
    // The field in the coat is right relative to itself, however small it is.
    const Vec3 point = {0.3, 1.4, 0.2};
    const FieldSample sample = body->FieldAt(solution, {&point, 1}).samples[0][0];
    EXPECT_NEAR(sample.Derivative(point).real() * permittivity * Norm(point) / exact, -1,
                0.8 / (n * n));
    EXPECT_LT(body->Error(solution, Shell(0.5), [](const Vec3&) { return 1; }), 1e-12);
  }
  EXPECT_NEAR(OrderOf(errors[0], errors[1]), 2, 0.2);
}

// The interface lies in a plane of symmetry, so the field is that of the vacuum.
TEST_P(ContrastTest, AnInterfaceThatMeetsBothConductorsConvergesWithOrderTwo) {
  std::vector<double> errors;
  for (const int n : {3, 6}) {
    const auto body =
        BodyOf({{"core", Ball(n, 0.5)},
                {"shell", Ball(2 * n)},
                {"level", Where(EvenDisc(2 * n), [](const Vec3& x) { return Norm(x) > 0.5; })}});
    const Solution solution =
        body->Capacitance({{"core", "shell"}, {.media = {{Vec3{0, 0, -0.75}, GetParam()}}}})
            .value();
    errors.push_back(solution.capacitance.farads[0] / (kUnitBall * (1 + GetParam()) / 2) - 1);
    EXPECT_LE(solution.summary.krylov.iterations, 25);
  }
  EXPECT_NEAR(OrderOf(errors[0], errors[1]), 2, 0.3);
}

INSTANTIATE_TEST_SUITE_P(Permittivities, ContrastTest, testing::Values(1e-4, 4, 1e4));

// A disc in a shell has the inverse capacitance π / (2 · radius) - 1 / shell, up to the fourth
// power of their ratio.
TEST(DielectricsTest, AThinPadOnAnInterfaceHasTheMeanPermittivity) {
  const auto is_pad = [](const Vec3& x) { return Norm(x) < 0.5; };
  const auto body = BodyOf({{"pad", Where(EvenDisc(12), is_pad)},
                            {"shell", Ball(12)},
                            {"level", Where(EvenDisc(12), std::not_fn(is_pad))}});
  const Solution solution =
      body->Capacitance({{"pad", "shell"}, {.media = {{Vec3{0, 0, -0.75}, 11.45}}}, {}, {"pad"}})
          .value();
  EXPECT_NEAR(solution.capacitance.farads[0] / (kUnitBall * 6.225) * (std::numbers::pi - 1), 1,
              8e-3);
}

TEST(DielectricsTest, ManyLayersOfLargeContrastsTakeFewSteps) {
  Parts parts = {{"core", Ball(3)}};
  Surroundings surroundings;
  double inverse = 1 / 4.0;
  for (int layer = 1; layer <= 10; ++layer) {
    const double radius = 1 + 0.3 * layer;
    const double permittivity = layer % 2 == 0 ? 1e4 : 1;
    parts.emplace_back(std::to_string(layer), Ball(3, radius));
    surroundings.media.push_back({parts.back().first, permittivity});
    inverse += (1 / (radius - 0.3) - 1 / radius) / permittivity;
  }
  const Solution solution = BodyOf(parts)->Capacitance({{"core"}, surroundings}).value();
  EXPECT_NEAR(solution.capacitance.farads[0] * inverse / kUnitBall, 1, 0.06);
  EXPECT_LE(solution.summary.krylov.iterations, 80);
}

TEST(DielectricsTest, AFloatingShieldConvergesWithOrderTwo) {
  std::vector<double> errors;
  for (const int n : {4, 8}) {
    const auto body = BodyOf({{"core", Ball(n)}, {"inner", Ball(n, 2)}, {"outer", Ball(n, 3)}});
    const Solution solution = body->Capacitance({{}, {}, {"inner+outer"}}).value();
    ASSERT_EQ(solution.capacitance.farads.size(), 1);
    errors.push_back(solution.capacitance.farads[0] / kUnitBall * (1 - 1 / 2.0 + 1 / 3.0) - 1);
    EXPECT_LT(body->Error(solution, Shell(2.5), [](const Vec3&) { return 0.4; }), 1e-2);
  }
  EXPECT_NEAR(OrderOf(errors[0], errors[1]), 2, 0.2);
}

// Chosen columns are not made symmetric, so they show the reciprocity.
TEST(DielectricsTest, IsReciprocalWithLossesOnShapesWithoutAClosedForm) {
  const auto body = BodyOf({{"a", Moved(MakeBrick({0.5, 0.3, 0.2}, 3), {0.2, 0.3, 0.2})},
                            {"b", Ball(3, 0.4, {1.9, 0.2, 0.7})},
                            {"fill", Moved(MakeBrick({0.2, 0.2, 0.6}, 2), {1.15, 0.3, 0.1})},
                            {"slab", MakeBrick({1, 0.9, 0.6}, 5)}});
  const CapacitanceProblem problem = {
      {"a", "b"}, {.media = {{"slab", Scalar(9, 1)}}}, {"fill"}, {"a", "b"}, 1e6};
  const CapacitanceMatrix matrix = body->Capacitance(problem, {1e-5, {}}).value().capacitance;
  EXPECT_NEAR(matrix.farads[1] / matrix.farads[2], 1, 1e-4);
  EXPECT_NEAR(matrix.siemens[1] / matrix.siemens[2], 1, 1e-3);
  EXPECT_LT(matrix.farads[1], 0);
  EXPECT_GT(matrix.siemens[0], 0);
}

TEST(DielectricsTest, AConductingCoatHasTheAdmittanceOfItsCircuit) {
  const auto body = BodyOf({{"core", Ball(8)}, {"coat", Ball(8, 2)}});
  constexpr double kOmega = 2 * std::numbers::pi * 1e3;
  const CapacitanceMatrix matrix =
      body->Capacitance(
              {{"core"}, {.media = {{"coat", 4, 3 * kOmega * kVacuumPermittivity}}}, {}, {}, 1e3})
          .value()
          .capacitance;
  const Scalar exact = kUnitBall / (0.5 / Scalar(4, 3) + 0.5);
  EXPECT_NEAR(matrix.farads[0] / exact.real(), 1, 0.01);
  EXPECT_NEAR(matrix.siemens[0] / (kOmega * exact.imag()), 1, 0.01);
}

// Two unit cubes in a row, with an electrode at each end.
Parts BarOfTwoCubes() {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 3);
  const SurfaceMesh next = Moved(cube, {1, 0, 0});
  return {{"in", Where(cube, [](const Vec3& x) { return x.x < 1e-9; })},
          {"out", Where(next, [](const Vec3& x) { return x.x > 2 - 1e-9; })},
          {"walls",
           Joined(Where(cube, [](const Vec3& x) { return x.x > 1e-9; }),
                  Where(next, [](const Vec3& x) { return x.x > 1 + 1e-9 && x.x < 2 - 1e-9; }))}};
}

TEST(DielectricsTest, SteadyCurrentsMeetResistancesInSeries) {
  const auto body = BodyOf(BarOfTwoCubes());
  const Surroundings media = {
      .media = {{Vec3{0.5, 0.5, 0.5}, {}, 1}, {Vec3{1.5, 0.5, 0.5}, {}, 3}}};
  const std::vector<Vec3> points = {{0.3, 0.2, 0.6}, {1.6, 0.7, 0.4}};
  const auto exact = [](const Vec3& x) { return x.x < 1 ? 1 - 0.75 * x.x : (2 - x.x) / 4; };
  const Solution resistor = body->Capacitance({{"in", "out"}, media}).value();
  EXPECT_NEAR(resistor.capacitance.siemens[1], -0.75, 1e-4);
  EXPECT_EQ(resistor.capacitance.siemens[0], -resistor.capacitance.siemens[1]);
  EXPECT_EQ(resistor.capacitance.hertz, 0);
  EXPECT_LT(body->Error(resistor, points, exact), 1e-4);

  Problem problem = {false, Condition::kDirichlet, {{{{"in", "1"}, {"out", "0"}}, {}}}, {}};
  problem.surroundings = media;
  EXPECT_LT(body->Error(body->Solve(problem, 0), points, exact), 1e-4);

  // With the currents given, only differences of the potential mean anything.
  problem.condition = Condition::kNeumann;
  problem.loads = {{{{"in", "0.75"}, {"out", "-0.25"}}, {}}};
  const FieldSamples samples = body->FieldAt(body->Solve(problem, 0), points).samples;
  EXPECT_NEAR((samples[0][0].value - samples[0][1].value).real(),
              exact(points[0]) - exact(points[1]), 1e-4);
  problem.loads = {{{{"in", "0.75"}, {"out", "-0.75"}}, {}}};
  EXPECT_THAT(std::string(body->TrySolve(problem, 0).status().message()),
              testing::HasSubstr("must sum to zero"));
}

TEST(DielectricsTest, BornsIonConvergesWithOrderTwo) {
  Problem problem = Scattering(Condition::kNeumann, {Wave::kPointSource, {}});
  problem.surroundings = {.permittivity = 80,
                          .media = {{.where = "ion", .permittivity = 2, .wavenumber = 0}}};
  const double exact = (2 / (80 * 1.5) - 1) / (4 * std::numbers::pi);
  std::vector<double> errors;
  for (const int n : {4, 8}) {
    const auto body = BodyOf({{"ion", Ball(n)}});
    const Vec3 center = {};
    errors.push_back(
        body->FieldAt(body->Solve(problem, {0, 0.5}), {&center, 1}, {.is_scattered = true})
                .samples[0][0]
                .value.real() /
            exact -
        1);
  }
  EXPECT_NEAR(OrderOf(errors[0], errors[1]), 2, 0.2);
}

TEST(DielectricsTest, ANetOfBoxesThatAbutOrOverlapIsTheirUnion) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 4);
  for (const Surroundings& surroundings : {Surroundings(), Surroundings{.media = {{"coat", 5}}}}) {
    const auto farads = [&](const SurfaceMesh& second) {
      const auto body = BodyOf({{"a", cube}, {"b", second}, {"coat", Ball(5, 2, {1, 0.5, 0.5})}});
      return body->Capacitance({{"net=a+b"}, surroundings}).value().capacitance.farads[0];
    };
    const double bar = BodyOf({{"a", MakeBrick({2, 1, 1}, 5)}, {"coat", Ball(5, 2, {1, 0.5, 0.5})}})
                           ->Capacitance({{"a"}, surroundings})
                           ->capacitance.farads[0];
    EXPECT_NEAR(farads(Moved(cube, {1, 0, 0})) / bar, 1, 3e-3);
    EXPECT_NEAR(farads(Moved(MakeBrick({1, 1, 1}, 3), {1, 0, 0})) / bar, 1, 3e-3);
    EXPECT_NEAR(farads(Moved(MakeBrick({1.3, 1, 1}, 4), {0.7, 0, 0})) / bar, 1, 3e-3);
  }
}

}  // namespace
}  // namespace h2bem
