#include <gmock/gmock.h>

#include <cmath>
#include <numeric>

#include "engine/formulations/solve_setting.h"
#include "engine/mesh/distance.h"
#include "engine/testing/random_questions.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using ::testing::AllOf;
using ::testing::Contains;
using ::testing::Ge;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Le;

auto WithinThreeTimes(double error) { return AllOf(Ge(error / 3), Le(3 * error)); }
double EstimateOf(const Solution& solution) { return solution.summary.error.estimate.value_or(-1); }

TEST(ErrorEstimateTest, FollowsTheErrorOfACubeASquareAndABall) {
  for (const int n : {1, 2, 5, 8, 24}) {
    const Body cube(MakeBrick({1, 1, 1}, n));
    const Body square(MakeSquare(n));
    const Body ball(TrueSphere(n + 1));
    for (const auto& [body, exact] : {std::pair(&cube, kCubeOverBall),
                                      std::pair(&square, kSquareOverBall), std::pair(&ball, 1.0)}) {
      const Solution solution = AnswerOf(*body, AskCapacitance(*body));
      const double error = std::abs(solution.capacitance.farads[0] / (kBallFarads * exact) - 1);
      EXPECT_THAT(EstimateOf(solution), WithinThreeTimes(error)) << n << ", " << exact;
      EXPECT_THAT(solution.capacitance.farad_errors[0],
                  WithinThreeTimes(error * kBallFarads * exact));
    }
  }
}

TEST(ErrorEstimateTest, FollowsTheErrorOfARadiatedField) {
  constexpr double kWavenumber = 6;
  const Wave source = {Wave::kPointSource, {0.4, 0.5, 0.6}};
  for (const int n : {4, 8}) {
    const Body box(MakeBrick({1, 1, 1}, n));
    const Solution solution =
        AnswerOf(box, AskField(box, Outside(Condition::kNeumann, Everywhere(source)), kWavenumber,
                               {.points = Shell(2)}));
    const double error = box.Error(solution, Shell(2), [&](const Vec3& x) {
      return WaveField({&source, 1}, kWavenumber, x).value;
    });
    EXPECT_THAT(EstimateOf(solution), WithinThreeTimes(error)) << n;
  }
}

TEST(ErrorEstimateTest, SeesTheErrorOfManyCoarseBoxes) {
  SurfaceMesh boxes;
  for (int i = 0; i < 30; ++i)
    boxes = Joined(std::move(boxes), Moved(MakeBrick({1, 1, 1}, 1), {100.0 * i, 0, 0}));
  const Body body(boxes);
  EXPECT_THAT(EstimateOf(AnswerOf(body, AskCapacitance(body))), WithinThreeTimes(0.018));
}

TEST(ErrorEstimateTest, SeesASmallBodyOverALargeTriangle) {
  const SurfaceMesh speck = Moved(MakeBrick({1, 1, 1}, 1), {0.3, 0.4, 1.001}, 2e-3);
  const Body alone(speck);
  const Question over_ground =
      AskCapacitance(alone, {{}, {.mirrors = {{}, Plane{2, 1, /*is_odd=*/true}}}});
  const double truth = AnswerOf(alone, over_ground, ToAccuracy(1e-3)).capacitance.farads[0];
  const Body both(Joined(speck, MakeBrick({1, 1, 1}, 1)));
  const Solution solution = AnswerOf(both, AskCapacitance(both));
  EXPECT_THAT(EstimateOf(solution), WithinThreeTimes(1 - solution.capacitance.farads[0] / truth));
  EXPECT_NEAR(AnswerOf(both, AskCapacitance(both), ToAccuracy(0.01)).capacitance.farads[0] / truth,
              1, 0.01);
}

// The seeds from 1000 on had no part in any fit.
TEST(ErrorEstimateTest, LiesWithinAFactorOfThreeOfAMuchFinerSolve) {
  const unsigned cases = kKindsOfQuestions * (IsLongRun() ? 14 : 1);
  std::vector<unsigned> too_high;
  for (unsigned seed = 1000; seed < 1000 + cases; ++seed) {
    const RandomQuestion random = MakeRandomQuestion(seed, 5);
    const EstimateTrial trial = TryEstimate(random, /*refines=*/false);
    if (!trial.IsPromised()) continue;
    EXPECT_LT(trial.error_of_truth, trial.error / 4) << seed << ": " << random.name;
    EXPECT_GT(trial.estimate, trial.error / 3) << seed << ": " << random.name;
    if (trial.estimate > 3 * trial.error) too_high.push_back(seed);
  }
  // With dielectrics, the errors of a few cancel by chance.
  EXPECT_LE(too_high.size(), cases / 50) << testing::PrintToString(too_high);
}

TEST(ErrorEstimateTest, ChangesNothingOfTheAnswer) {
  const Body cube(MakeBrick({1, 1, 1}, 4));
  SolverOptions options;
  options.no_estimate = true;
  const Solution bare = AnswerOf(cube, AskCapacitance(cube), options);
  const Solution estimated = AnswerOf(cube, AskCapacitance(cube));
  EXPECT_EQ(bare.summary.error.estimate, std::nullopt);
  EXPECT_THAT(bare.error_shares, IsEmpty());
  EXPECT_EQ(bare.capacitance.farads, estimated.capacitance.farads);
  EXPECT_EQ(bare.summary.unknowns, estimated.summary.unknowns);
}

TEST(ErrorEstimateTest, SeesTheErrorOfALooseResidual) {
  const Body cube(MakeBrick({1, 1, 1}, 10));
  const Question question = AskField(cube, Outside(Condition::kNeumann, Everywhere("x * y + z")), 5,
                                     {.points = Shell(3)});
  const Solution loose = AnswerOf(cube, question, {std::nullopt, 0.1});
  EXPECT_THAT(EstimateOf(loose),
              WithinThreeTimes(ErrorAgainst(cube, question, loose, AnswerOf(cube, question))));
  EXPECT_THAT(loose.summary.warnings, Contains(HasSubstr("lower tolerance and residual")));
}

TEST(ErrorEstimateTest, WarnsAboveOnePercentAndNamesTheCure) {
  const Body coarse(MakeBrick({1, 1, 1}, 1));
  EXPECT_THAT(AnswerOf(coarse, AskCapacitance(coarse)).summary.warnings,
              Contains(HasSubstr("--accuracy")));
  EXPECT_THAT(AnswerOf(coarse, AskField(coarse, Scattering(Condition::kNeumann, kUpward), 3))
                  .summary.warnings,
              Contains(HasSubstr("edges of at most 0.349")));
  const Body fine(MakeBrick({1, 1, 1}, 8));
  EXPECT_THAT(AnswerOf(fine, AskCapacitance(fine)).summary.warnings, IsEmpty());
}

TEST(ErrorEstimateTest, PutsTheErrorOfASquareOnItsRim) {
  const Body square(MakeSquare(16));
  const Solution solution = AnswerOf(square, AskCapacitance(square));
  const std::vector<double>& shares = solution.error_shares;
  EXPECT_NEAR(std::accumulate(shares.begin(), shares.end(), 0.0) / EstimateOf(solution), 1, 1e-12);
  double on_rim = 0;
  for (int32_t i = 0; i < std::ssize(shares); ++i) {
    const Vec3 x = Centroid(square.boundary().mesh(), i);
    if (std::max(std::abs(x.x - 0.5), std::abs(x.y - 0.5)) > 7.0 / 16) on_rim += shares[i];
  }
  EXPECT_GT(on_rim, 0.9 * EstimateOf(solution));
}

TEST(ErrorEstimateTest, LeavesOutTheRowSumOfAShieldedConductor) {
  const auto body = BodyOf({{"core", Moved(MakeBrick({1, 1, 1}, 6), {0.3, 0.3, 0.3}, 0.4)},
                            {"shield", MakeBrick({1, 1, 1}, 6)}});
  EXPECT_LT(EstimateOf(AnswerOf(*body, AskCapacitance(*body))), 0.01);
}

TEST(ErrorEstimateTest, TakesNoRoundingForAnError) {
  const Body cube(MakeBrick({1, 1, 1}, 3));
  const Solution solution =
      AnswerOf(cube, AskField(cube, Inside(Condition::kDirichlet, Everywhere("3")), 0));
  EXPECT_THAT(EstimateOf(solution), AllOf(Ge(0), Le(solution.summary.tolerance)));
}

TEST(DefaultToleranceTest, FollowsTheWavesAndTheFinestSheet) {
  const Body ball(Ball(64));
  EXPECT_EQ(DefaultTolerance(ball.boundary(), 0, 1), 2e-5);
  EXPECT_EQ(DefaultTolerance(ball.boundary(), {0, 32}, 1), 2e-5);
  EXPECT_GE(DefaultTolerance(ball.boundary(), 32, 1), 5e-4);
  SurfaceMesh many;
  for (int i = 0; i < 64; ++i) many = Joined(std::move(many), Ball(8, 1, {3.0 * i, 0, 0}));
  EXPECT_EQ(DefaultTolerance(Body(many).boundary(), 0, 1), 1e-4);
}

TEST(DefaultToleranceTest, StillSeesAWeakEcho) {
  constexpr double kWavenumber = 4;
  constexpr double kContrast = 1.01;
  const auto ball = BodyOf({{"ball", Ball(10)}});
  Problem problem = Scattering(Condition::kNeumann, kUpward);
  problem.surroundings.media = {{.where = "ball", .density = kContrast * problem.density}};
  const Question question = AskField(*ball, problem, kWavenumber, {.directions = Shell(1)});
  const Solution usual = ball->Solve(problem, kWavenumber);
  EXPECT_LT(
      ErrorAgainst(*ball, question, usual, ball->Solve(problem, kWavenumber, {1e-7, std::nullopt})),
      2e-3);
}

}  // namespace
}  // namespace h2bem
