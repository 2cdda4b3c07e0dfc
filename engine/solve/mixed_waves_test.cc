// Mixed data, interfaces between acoustic media, and powers.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using enum Condition;

constexpr Wave kHidden = {Wave::kPointSource, {0.1, 0, 0.2}};
constexpr double kAirImpedance = 1.204 * 343;

// The source's own field, with its values on one group and its normal derivative on the other.
Problem MixedAround(bool is_exterior, const Wave& source) {
  return {is_exterior,
          kNeumann,
          {{{{"soft", source, false, false, kDirichlet}, {"rigid", source}}, {}}},
          {}};
}

double ErrorAround(Body& body, const Solution& solution, double radius, const Wave& source) {
  return body.Error(solution, Shell(radius), [&](const Vec3& x) {
    return WaveField({&source, 1}, solution.wavenumber, x).value;
  });
}

struct MixedCase {
  bool is_exterior;
  double wavenumber;
  double cut;  // The height above which the data are Dirichlet's.
};
using MixedTest = testing::TestWithParam<MixedCase>;

TEST_P(MixedTest, ConvergesWithOrderTwoInEvenSteps) {
  const auto [is_exterior, wavenumber, cut] = GetParam();
  const Wave source = is_exterior ? kHidden : Wave{Wave::kPointSource, {1.5, 1, 0.5}};
  const auto is_soft = [&](const Vec3& x) { return x.z > GetParam().cut; };
  std::vector<double> errors;
  for (const int n : {6, 12}) {
    const auto body = BodyOf(
        {{"soft", Where(Ball(n), is_soft)}, {"rigid", Where(Ball(n), std::not_fn(is_soft))}});
    const Solution solution = body->Solve(MixedAround(is_exterior, source), wavenumber);
    errors.push_back(ErrorAround(*body, solution, is_exterior ? 2 : 0.5, source));
    EXPECT_LE(solution.summary.krylov.iterations, 20);
  }
  EXPECT_GT(OrderOf(errors[0], errors[1]), 1.7);
  EXPECT_LT(errors[1], 2e-3);
}

// The exterior wavenumbers are resonances of the inside, with the condition that most of the
// surface has.
INSTANTIATE_TEST_SUITE_P(Sides, MixedTest,
                         testing::Values(MixedCase{false, 0, 0}, MixedCase{false, 0.7, 0},
                                         MixedCase{true, 0, 0.5}, MixedCase{true, 2.087, 0.9},
                                         MixedCase{true, 3.15, -0.9}));

TEST(MixedWavesTest, AFinOnABodyMayHaveEitherCondition) {
  const SurfaceMesh fin =
      Where(Moved(EvenDisc(12), {}, 2), [](const Vec3& x) { return Norm(x) > 1; });
  for (const Parts& parts :
       {Parts{{"soft", Ball(6)}, {"rigid", fin}}, Parts{{"rigid", Ball(6)}, {"soft", fin}}}) {
    const auto body = BodyOf(parts);
    EXPECT_LT(ErrorAround(*body, body->Solve(MixedAround(true, kHidden), 2), 3, kHidden), 6e-3);
  }
}

Problem ScatteringBy(std::vector<Medium> media) {
  Problem problem = Scattering(kNeumann, kUpward);
  problem.surroundings.media = std::move(media);
  return problem;
}

double ErrorOfBall(Body& body, const Solution& solution, double sound_speed, double density) {
  return body.Error(solution, Shell(2), [&](const Vec3& x) {
    return std::exp(kI * solution.wavenumber * x.z) +
           ScatteredByBall(x, solution.wavenumber.real(), sound_speed, density);
  });
}

using DensityTest = testing::TestWithParam<double>;

TEST_P(DensityTest, APenetrableBallConvergesWithOrderTwoInEvenSteps) {
  std::vector<double> errors;
  for (const int n : {5, 10}) {
    const auto body = BodyOf({{"ball", Ball(n)}});
    const Solution solution = body->Solve(
        ScatteringBy({{.where = "ball", .sound_speed = 1.9 * 343, .density = GetParam() * 1.204}}),
        2);
    errors.push_back(ErrorOfBall(*body, solution, 1.9, GetParam()));
    EXPECT_LE(solution.summary.krylov.iterations, 25);
  }
  EXPECT_NEAR(OrderOf(errors[0], errors[1]), 2, 0.25);
}

INSTANTIATE_TEST_SUITE_P(Contrasts, DensityTest, testing::Values(1e-4, 1.85, 1e4));

// The pressure is even, and squeezes both fluids.
TEST(MixedWavesTest, AClosedCavityWithTwoFluidsIsRightInTheBass) {
  const auto body = BodyOf({{"ball", Ball(4)}, {"middle", EvenDisc(4)}});
  Problem problem = Inside(kNeumann, {"ball", "1", true});
  problem.surroundings.media = {{.where = Vec3{0, 0, 0.5}, .sound_speed = 267, .density = 1.8}};
  const Body sphere(Ball(4));
  const MeshReport& report = sphere.boundary().checked().report;
  const double compliance = report.volume / 2 * (1 / (1.8 * 267 * 267) + 1 / (1.204 * 343 * 343));
  const Scalar exact = -kI * report.area / (2e-3 * 343 * compliance);
  EXPECT_LT(body->Error(body->Solve(problem, 2e-3), std::vector<Vec3>{{0, 0, 0.3}, {0, 0, -0.3}},
                        [&](const Vec3&) { return exact; }),
            1e-3);
}

TEST(MixedWavesTest, AWallWithAFieldOnBothSidesKeepsThemApart) {
  const auto body = BodyOf({{"ball", Ball(6)}});
  Problem problem = ScatteringBy({{.where = "ball", .density = 1000}});
  problem.loads[0].data = {{"ball", "0"}};
  const Solution solution = body->Solve(problem, 1);
  EXPECT_LE(solution.summary.krylov.iterations, 15);
  EXPECT_LT(ErrorOfBall(*body, solution, 1, 1e12), 5e-3);
  EXPECT_LT(std::abs(body->FieldAt(solution, Shell(0.5)).samples[0][0].value), 1e-6);
}

TEST(MixedWavesTest, ThreeRegionsMayMeetAtAnEdge) {
  const auto body = BodyOf({{"ball", Ball(8)}, {"middle", EvenDisc(8)}});
  const auto bone = [](double z) {
    return Medium{.where = Vec3{0, 0, z}, .sound_speed = 1.9 * 343, .density = 1.85 * 1.204};
  };
  const double whole =
      ErrorOfBall(*body, body->Solve(ScatteringBy({bone(0.5), bone(-0.5)}), 2), 1.9, 1.85);
  EXPECT_LT(whole, 5e-3);
}

// A cabinet with a driver, a lining and a soft side, beside a block of another medium.
class CabinetTest : public testing::Test {
 protected:
  CabinetTest() {
    const SurfaceMesh box = MakeBrick({1, 0.7, 0.5}, 10);
    body_ = BodyOf(
        {{"driver", Where(box, [](const Vec3& x) { return x.x < 1e-9; })},
         {"lining", Where(box, [](const Vec3& x) { return x.y < 1e-9; })},
         {"soft", Where(box, [](const Vec3& x) { return x.x > 1 - 1e-9; })},
         {"rest", Where(box, [](const Vec3& x) { return std::min({x.x, x.y, 1 - x.x}) > 1e-9; })},
         {"block", Moved(MakeBrick({0.4, 0.6, 0.5}, 4), {-0.9, 0.2, 0.1}, 1, 0.2)}});
    problem_.walls = {Yielding("lining", {1, 0.5})};
    problem_.surroundings.media = {{.where = "block", .sound_speed = 500, .density = 5}};
  }

  static inline const BoundaryData kSoft = {"soft", "0", false, false, kDirichlet};
  std::unique_ptr<Body> body_;
  Problem problem_ = {true, kNeumann, {}, {}};
};

TEST_F(CabinetTest, IsReciprocalBetweenTwoMedia) {
  const std::vector<Vec3> points = {
      {1.3, -0.5, 0.8}, Moved({{{0.2, 0.3, 0.25}}, {}}, {-0.9, 0.2, 0.1}, 1, 0.2).vertices[0]};
  for (const Vec3& point : points)
    problem_.loads.push_back({{kSoft}, {{Wave::kPointSource, point}}});
  const FieldSamples samples = body_->FieldAt(body_->Solve(problem_, 3), points).samples;
  // A source's strength is its flow times the density around it.
  EXPECT_LT(std::abs(samples[0][1].value * 1.204 / (samples[1][0].value * 5.0) - 1.0), 5e-3);
}

TEST_F(CabinetTest, GivesOffWhatIsRadiatedAndAbsorbed) {
  problem_.loads = {{{kSoft, {"driver", "1", true}}, {}}};
  for (const double wavenumber : {0.02, 3.0}) {
    const Solution solution = body_->Solve(problem_, wavenumber);
    const Boundary& boundary = body_->boundary();
    const MultiVector pressures = boundary.mass().Means()(solution.arrays.front().values);
    double given = 0;
    for (const int32_t i : boundary.checked().labels.groups.front().triangles)
      given += boundary.areas()[i] * pressures(i, 0).real() / 2;
    EXPECT_NEAR((solution.power.radiated[0] + solution.power.absorbed[0]) / given, 1, 0.02)
        << wavenumber;
    EXPECT_GT(std::min(solution.power.radiated[0], solution.power.absorbed[0]), 0.05 * given);
  }
}

TEST(PowerTest, OfABreathingAndASwingingBallIsRightInTheBassToo) {
  Body ball(Ball(12));
  for (const double k : {1e-3, 2.0}) {
    const Problem problem = {
        true, kNeumann, {{{{"", "1", true}}, {}}, {{{"", "nz", true}}, {}}}, {}};
    const AcousticPower power = ball.Solve(problem, k).power;
    EXPECT_NEAR(power.efficiency[0] * (1 + k * k) / (k * k), 1, 0.01);
    EXPECT_NEAR(power.radiated[0] / (2 * std::numbers::pi * kAirImpedance * power.efficiency[0]), 1,
                0.01);
    EXPECT_NEAR(power.efficiency[1] * (4 + std::pow(k, 4)) / std::pow(k, 4), 1, 0.02);
  }
}

// The second case is large enough for the optical theorem.
TEST(PowerTest, IsWhatArrivesFarAway) {
  Body brick(MakeBrick({1, 0.7, 0.4}, 12));
  Problem driven = Scattering(kNeumann, {Wave::kPlane, {1, 2, 0.5}});
  driven.loads[0].data = {Everywhere("3*x")};
  driven.walls = {Yielding("", {2, 1})};
  for (const Solution& solution :
       {brick.Solve(Scattering(kDirichlet, {Wave::kPointSource, {1.3, 0.2, 0.6}}), 2),
        brick.Solve(driven, 9)}) {
    const Body sky(Ball(12));
    const std::vector<FieldSample> pattern =
        brick.FarFieldAt(solution, sky.boundary().mesh().vertices, /*is_total=*/true);
    double mean = 0;
    for (size_t i = 0; i < pattern.size(); ++i)
      mean += std::norm(pattern[i].value) * sky.boundary().mass().vertex_areas()[i] /
              sky.boundary().checked().report.area;
    EXPECT_NEAR(solution.power.radiated[0] / (2 * std::numbers::pi * mean / kAirImpedance), 1,
                3e-3);
  }
}

TEST(PowerTest, ADuctAbsorbsItsWaveWithTablesOverTheFrequency) {
  const SurfaceMesh duct = MakeBrick({2, 1, 1}, 6);
  Body body(duct, {GroupWhere("in", duct, [](const Vec3& x) { return x.x < 1e-9; }),
                   GroupWhere("out", duct, [](const Vec3& x) { return x.x > 2 - 1e-9; })});
  Problem problem = Inside(kNeumann, {"in", FrequencyTable{{20, 60}, {1, Scalar(1, 4)}}, true});
  problem.walls = {std::make_shared<ImpedanceWalls>(std::vector<Impedance>{
      {"out", FrequencyTable{{30, 50}, {Scalar(0.5, 1), Scalar(1.5, -1)}}}})};
  const double per_hertz = 2 * std::numbers::pi / 343;
  const AcousticPower power = body.Solve(problem, 40 * per_hertz).power;
  EXPECT_NEAR(power.absorbed[0] / (kAirImpedance * std::norm(Scalar(1, 2)) / 2), 1, 2e-3);
  EXPECT_NEAR(power.efficiency[0], 1, 2e-3);
  EXPECT_THAT(std::string(body.TrySolve(problem, 55 * per_hertz).status().message()),
              testing::HasSubstr("from 30 to 50 Hz, but is needed at 55 Hz"));
}

TEST(ResonanceTest, IsWarnedOfOnlyCloseToOne) {
  const SurfaceMesh duct = MakeBrick({1, 0.3, 0.3}, 8);
  Body body(duct, {GroupWhere("in", duct, [](const Vec3& x) { return x.x < 1e-9; }),
                   GroupWhere("out", duct, [](const Vec3& x) { return x.x > 1 - 1e-9; })});
  const Problem closed = Inside(kNeumann, {"in", "1"});
  Problem open = closed;
  open.loads[0].data.push_back({"out", "0", false, false, kDirichlet});
  const auto warns = [&](const Problem& problem, double half_waves) {
    const std::vector<std::string> warnings =
        body.Solve(problem, half_waves * std::numbers::pi).summary.warnings;
    return testing::Value(warnings,
                          testing::Contains(testing::HasSubstr("resonance of the region")));
  };
  EXPECT_TRUE(warns(closed, 1.002));
  EXPECT_FALSE(warns(closed, 1.05));
  EXPECT_FALSE(warns(closed, 0.5));
  Problem with_source = Scattering(kNeumann, {Wave::kPointSource, {0.1, 0.15, 0.15}});
  with_source.is_exterior = false;
  EXPECT_TRUE(warns(with_source, 1.002));
  EXPECT_FALSE(warns(with_source, 1.1));
  EXPECT_TRUE(warns(open, 0.501));
  EXPECT_FALSE(warns(open, 1));
  EXPECT_TRUE(warns(Inside(kDirichlet, Everywhere("1")), std::sqrt(1 + 2 / 0.09)));
}

}  // namespace
}  // namespace h2bem
