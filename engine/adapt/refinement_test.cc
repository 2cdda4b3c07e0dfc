#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <thread>

#include "engine/testing/random_questions.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using ::testing::Not;

double OffBy(const Solution& solution, double over_ball) {
  return std::abs(solution.capacitance.farads[0] / (kBallFarads * over_ball) - 1);
}

TEST(RefinementTest, ReachesEachAccuracyOnACubeAndASquareWithFewUnknowns) {
  const Body cube(MakeBrick({1, 1, 1}, 1));
  const Body square(MakeSquare(1));
  for (const auto& [body, exact] :
       {std::pair(&cube, kCubeOverBall), std::pair(&square, kSquareOverBall)}) {
    for (const auto& [accuracy, most] :
         {std::pair(1e-2, 400), {1e-3, 2000}, {1e-4, 8000}, {1e-5, 35000}}) {
      const Solution solution = AnswerOf(*body, AskCapacitance(*body), ToAccuracy(accuracy));
      EXPECT_LT(OffBy(solution, exact), accuracy) << exact;
      EXPECT_LT(solution.summary.unknowns, most) << exact;
      EXPECT_FALSE(solution.summary.error.is_accuracy_missed);
      EXPECT_THAT(solution.summary.warnings, IsEmpty());
    }
  }
}

TEST(RefinementTest, ReachesAnAccuracyInEveryFormulation) {
  const unsigned cases = kKindsOfQuestions * (IsLongRun() ? 6 : 1);
  for (unsigned seed = 2000; seed < 2000 + cases; ++seed) {
    const RandomQuestion random = MakeRandomQuestion(seed, 2);
    const EstimateTrial trial = TryEstimate(random, /*refines=*/true);
    EXPECT_LT(trial.refined_error, trial.accuracy) << seed << ": " << random.name;
  }
}

// Their second round only doubles a mesh of spanning triangles.
TEST(RefinementTest, ExpectsLittleOfARoundThatHardlyLowersTheDifference) {
  for (const unsigned seed : {2022, 2081}) {
    const EstimateTrial trial = TryEstimate(MakeRandomQuestion(seed, 2), /*refines=*/true);
    EXPECT_LT(trial.refined_error, trial.accuracy) << seed;
  }
}

TEST(RefinementTest, SeesTheCapacitanceToGroundOfClosePlates) {
  const auto plates =
      BodyOf({{"low", MakeSquare(1)}, {"high", Moved(MakeSquare(1), {0, 0, 1e-4})}});
  const std::vector<double> farads =
      AnswerOf(*plates, AskCapacitance(*plates), ToAccuracy(3e-3)).capacitance.farads;
  // The gap itself adds 4e-4.
  EXPECT_NEAR(std::accumulate(farads.begin(), farads.end(), 0.0) / (kBallFarads * kSquareOverBall),
              1.0004, 3e-3);
}

// The errors of the flux and of the potential cancel on some meshes of such a body.
TEST(RefinementTest, ReachesEachAccuracyWithADielectric) {
  const auto body = BodyOf({{"core", Moved(MakeBrick({1, 1, 1}, 1), {0.25, 0.25, 0.25}, 0.5)},
                            {"coat", MakeBrick({1, 1, 1}, 1)}});
  const Question question =
      AskCapacitance(*body, {{"core"}, {.media = {{.where = "coat", .permittivity = 4}}}});
  const Solution truth = AnswerOf(*body, question, ToAccuracy(2e-4));
  for (const double accuracy : {1e-2, 5e-3, 3e-3, 2.5e-3, 2e-3, 1.5e-3, 1e-3, 7e-4})
    EXPECT_LT(ErrorAgainst(*body, question, AnswerOf(*body, question, ToAccuracy(accuracy)), truth),
              accuracy);
}

// The rims of one face pass close over the diagonals of the other.
TEST(RefinementTest, MakesNoTrianglesWithoutAreaBetweenCloseBodies) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 1);
  const Body row(Joined(Joined(cube, Moved(cube, {1.01, 0.3, 0.2})), Moved(cube, {2.02, 0, 0})));
  const Solution solution = AnswerOf(row, AskCapacitance(row), ToAccuracy(3e-3));
  EXPECT_FALSE(solution.summary.error.is_accuracy_missed);
  const Boundary& refined = solution.BoundaryOfLayers(row.boundary());
  EXPECT_GT(std::ranges::min(refined.areas()), 0);
  EXPECT_LT(refined.checked().report.worst_aspect_ratio, 1e6);
}

TEST(RefinementTest, KeepsASphereRound) {
  const Body ball(TrueSphere(2));
  const Solution solution = AnswerOf(ball, AskCapacitance(ball), ToAccuracy(1e-3));
  EXPECT_LT(OffBy(solution, 1), 1e-3);
  for (const Vec3& vertex : solution.BoundaryOfLayers(ball.boundary()).mesh().vertices)
    ASSERT_NEAR(Norm(vertex), 1, 1e-14);
}

TEST(RefinementTest, SmoothsFacetsIfAskedAndOtherwiseSaysThatTheyMatter) {
  const Body ball(Ball(8));
  SolverOptions options = ToAccuracy(1e-3);
  const Solution flat = AnswerOf(ball, AskCapacitance(ball), options);
  EXPECT_GT(OffBy(flat, 1), 5e-3);
  EXPECT_THAT(flat.summary.warnings, Contains(HasSubstr("--smooth")));
  EXPECT_THAT(AnswerOf(ball, AskCapacitance(ball), ToAccuracy(0.03)).summary.warnings, IsEmpty());
  options.smooth_angle = 30;
  const Solution smooth = AnswerOf(ball, AskCapacitance(ball), options);
  EXPECT_LT(OffBy(smooth, 1), 1e-3);
  EXPECT_THAT(smooth.summary.warnings, IsEmpty());
}

TEST(RefinementTest, GradesTowardACurvedRim) {
  const Body disc(EvenDisc(4));
  SolverOptions options = ToAccuracy(1e-3);
  options.smooth_angle = 30;
  EXPECT_LT(OffBy(AnswerOf(disc, AskCapacitance(disc), options), 2 / std::numbers::pi), 1e-3);
}

TEST(RefinementTest, ResolvesWavesThatAreFarShorterThanTheTriangles) {
  constexpr double kWavenumber = 16;
  const Wave source = {Wave::kPointSource, {0.4, 0.5, 0.6}};
  const Body box(MakeBrick({1, 1, 1}, 1));
  const Solution solution = AnswerOf(box,
                                     AskField(box, Outside(Condition::kNeumann, Everywhere(source)),
                                              kWavenumber, {.points = Shell(2)}),
                                     ToAccuracy(0.02));
  EXPECT_LT(box.Error(solution, Shell(2),
                      [&](const Vec3& x) { return WaveField({&source, 1}, kWavenumber, x).value; }),
            0.02);
  EXPECT_THAT(solution.summary.warnings, IsEmpty());
}

TEST(RefinementTest, ReachesAnAccuracyAtOnePointWhereverItAndTheSourceLie) {
  const Body box(MakeBrick({1, 1, 1}, 1));
  std::mt19937 random(3);  // NOLINT(bugprone-random-generator-seed): the test must repeat.
  std::uniform_real_distribution<double> unit(0, 1);
  const auto beside_top = [&](double side) {
    return Vec3{0.2 + 0.6 * unit(random), 0.2 + 0.6 * unit(random),
                1 + side * 0.5 * std::pow(200, -unit(random))};
  };
  for (int trial = 0; trial < (IsLongRun() ? 200 : 24); ++trial) {
    const Wave source = {Wave::kPointSource, beside_top(-1)};
    const std::vector<Vec3> point = {beside_top(trial % 3 == 0 ? 20 : 1)};
    const Problem problem =
        Outside(trial % 2 == 0 ? Condition::kNeumann : Condition::kDirichlet, Everywhere(source));
    const Solution solution =
        AnswerOf(box, AskField(box, problem, 0, {.points = point}), ToAccuracy(5e-3));
    EXPECT_LT(box.Error(solution, point,
                        [&](const Vec3& x) { return WaveField({&source, 1}, 0, x).value; }),
              5e-3)
        << trial;
  }
}

TEST(RefinementTest, RefinesAScreenWhoseVerticesAllLieOnItsRim) {
  const Body screen(MakeSquare(1));
  const Solution solution = AnswerOf(
      screen, AskField(screen, Scattering(Condition::kNeumann, kUpward), 1), ToAccuracy(0.02));
  Body fine(Where(MakeBrick({1, 1, 1}, 24, 2), [](const Vec3& x) { return x.z == 0; }));
  const Scalar echo =
      fine.FarFieldAt(fine.Solve(Scattering(Condition::kNeumann, kUpward), 1), {{0, 0, 1}})[0]
          .value;
  EXPECT_LT(std::abs(screen.FarFieldAt(solution, {{0, 0, 1}})[0].value / echo - 1.0), 0.04);
}

TEST(RefinementTest, RefusesASourceThatTheTrueSurfaceBuries) {
  const Body ball(TrueSphere(2));
  const Wave source = {Wave::kPointSource, 0.95 * Direction({1, 1, 1})};
  Progress progress;
  EXPECT_THAT(TryAnswer(ball, AskField(ball, Scattering(Condition::kNeumann, source), 1),
                        ToAccuracy(0.01), progress)
                  .status()
                  .message(),
              HasSubstr("inside a body"));
}

TEST(RefinementTest, ReachesAnAccuracyForAWeakEcho) {
  constexpr double kWavenumber = 1.5;
  constexpr double kSpeed = 1.02;
  const Body ball(TrueSphere(3));
  Problem problem = Scattering(Condition::kNeumann, kUpward);
  problem.surroundings.media = {
      {.where = Vec3{0, 0, 0}, .sound_speed = kSpeed * problem.sound_speed}};
  const Solution solution = AnswerOf(
      ball, AskField(ball, problem, kWavenumber, {.points = Shell(2), .is_scattered = true}),
      ToAccuracy(0.01));
  double error = 0;
  double size = 0;
  const Field field = ball.FieldAt(solution, Shell(2), {.is_scattered = true});
  for (size_t i = 0; const Vec3& x : Shell(2)) {
    const Scalar exact = ScatteredByBall(x, kWavenumber, kSpeed, 1);
    error += std::norm(field.samples[0][i++].value - exact);
    size += std::norm(exact);
  }
  EXPECT_LT(std::sqrt(error / size), 0.01);
}

TEST(RefinementTest, KeepsAMeshThatIsGoodEnough) {
  const Body cube(MakeBrick({1, 1, 1}, 8));
  const Solution solution = AnswerOf(cube, AskCapacitance(cube), ToAccuracy(0.02));
  EXPECT_FALSE(solution.refined.has_value());
  ASSERT_EQ(solution.summary.error.rounds.size(), 1);
  EXPECT_EQ(solution.summary.error.rounds[0].unknowns, 768);
}

TEST(RefinementTest, GivesTheBestAnswerWithItsEstimateAtALimit) {
  const Body cube(MakeBrick({1, 1, 1}, 1));
  SolverOptions options = ToAccuracy(1e-5);
  options.max_refined_triangles = 1000;
  const Solution solution = AnswerOf(cube, AskCapacitance(cube), options);
  EXPECT_TRUE(solution.summary.error.is_accuracy_missed);
  EXPECT_THAT(solution.summary.warnings, Contains(HasSubstr("more than 1000 triangles")));
  EXPECT_LE(solution.summary.unknowns, 1000);
  EXPECT_LT(OffBy(solution, kCubeOverBall), 1e-3);
  EXPECT_NEAR(
      std::log(solution.summary.error.estimate.value_or(1) / OffBy(solution, kCubeOverBall)), 0,
      std::log(3));

  options.max_refined_triangles = 20;
  const Solution unrefined = AnswerOf(cube, AskCapacitance(cube), options);
  EXPECT_TRUE(unrefined.summary.error.is_accuracy_missed);
  EXPECT_NEAR(OffBy(unrefined, kCubeOverBall), 0.018, 1e-3);
  EXPECT_GT(unrefined.summary.error.estimate, 0.01);
}

TEST(RefinementTest, ShowsItsRoundsAndCanBeCancelled) {
  const Body cube(MakeBrick({1, 1, 1}, 1));
  Progress progress;
  std::vector<Round> seen;
  std::jthread watcher([&](const std::stop_token& stop) {
    while (seen.size() < 2 && !stop.stop_requested()) seen = progress.ReadRefinement().rounds;
    progress.Cancel();
  });
  const absl::Status status =
      TryAnswer(cube, AskCapacitance(cube), ToAccuracy(1e-5), progress).status();
  watcher = {};
  EXPECT_TRUE(absl::IsCancelled(status)) << status;
  ASSERT_THAT(seen, Not(IsEmpty()));
  EXPECT_GT(seen.back().unknowns, seen.front().unknowns);
  EXPECT_LT(seen.back().estimated_error, seen.front().estimated_error);
}

}  // namespace
}  // namespace h2bem
