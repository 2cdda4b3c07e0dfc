// Sweeps whose steps share their work, against the same steps alone.

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <vector>

#include "engine/base/spare.h"
#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum Condition;

std::vector<Scalar> Steps(int count, double first, double last, bool is_logarithmic = false) {
  std::vector<Scalar> steps;
  for (int i = 0; i < count; ++i) {
    const double part = i / (count - 1.0);
    steps.emplace_back(is_logarithmic ? first * std::pow(last / first, part)
                                      : first + part * (last - first));
  }
  return steps;
}

// The rms difference of the first load's fields, over the second's rms.
double Apart(const Body& body, const Solution& ours, const Solution& other,
             const std::vector<Vec3>& points) {
  const std::vector<FieldSample> values = body.FieldAt(other, points).samples.front();
  return body.Error(ours, points, [&](const Vec3& point) {
    return values[std::ranges::find(points, point) - points.begin()].value;
  });
}

int TotalIterations(const std::vector<Solution>& steps) {
  int sum = 0;
  for (const Solution& step : steps) sum += step.summary.krylov.iterations;
  return sum;
}

TEST(SweepTest, EvenStepsTakeOneBandAndFewIterations) {
  Body brick(MakeBrick({1, 0.6, 0.4}, 5));
  const Problem problem = Scattering(kNeumann, kUpward);
  for (const std::vector<Scalar>& wavenumbers :
       {Steps(50, 1, 6), Steps(50, 6, 1), Steps(50, 1, 6, true)}) {
    const int before = brick.assemblies();
    const std::vector<Solution> shared = brick.Sweep(problem, wavenumbers);
    // The source makes only preconditioners, and those with a real kernel for each step.
    EXPECT_LT(brick.assemblies() - before, 50);
    std::vector<Solution> alone;
    for (size_t step = 0; step < wavenumbers.size(); step += 7) {
      alone.push_back(brick.Solve(problem, wavenumbers[step]));
      EXPECT_LT(Apart(brick, shared[step], alone.back(), Shell(2)), 3e-4) << step;
    }
    EXPECT_LT(TotalIterations(shared) / 50.0, 0.5 * TotalIterations(alone) / std::ssize(alone));
  }
}

TEST(SweepTest, StepsInAnyOrderAndOfAnyFormulationAreRight) {
  std::vector<Scalar> wavenumbers = Steps(24, 0.5, 2.5);
  std::mt19937 random(3);  // NOLINT(bugprone-random-generator-seed): a test must repeat.
  std::ranges::shuffle(wavenumbers, random);
  wavenumbers.push_back(wavenumbers[4]);
  Problem room = Inside(kNeumann, Everywhere("x + 1"));
  room.walls = {Yielding("", 8)};
  Problem penetrable = Scattering(kNeumann, kUpward);
  penetrable.loads.front().data.clear();
  penetrable.surroundings.media.push_back(
      {.where = Vec3{0, 0, 0}, .sound_speed = 500, .density = 3});
  Body ball(MakeSphere(4));
  for (const Problem& problem :
       {Scattering(kDirichlet, kUpward), Outside(kNeumann, Everywhere("z")), room, penetrable}) {
    const int before = ball.assemblies();
    const std::vector<Solution> shared = ball.Sweep(problem, wavenumbers);
    const int in_sweep = ball.assemblies() - before;
    for (size_t step = 0; step < wavenumbers.size(); ++step) {
      EXPECT_LT(Apart(ball, shared[step], ball.Solve(problem, wavenumbers[step]),
                      Shell(problem.is_exterior ? 2 : 0.5)),
                1e-3)
          << step;
    }
    EXPECT_LT(in_sweep, 0.7 * (ball.assemblies() - before - in_sweep));
  }
}

TEST(SweepTest, LosingAllThatIsSpareCostsOnlyTime) {
  Body ball(MakeSphere(4));
  const Problem problem = Scattering(kNeumann, kUpward);
  const std::vector<Scalar> wavenumbers = Steps(20, 2, 3);
  int64_t most = 0;
  const std::vector<Solution> shared = ball.Sweep(problem, wavenumbers, [&] {
    most = std::max(most, SpareBytes());
    while (DropSpare()) {
    }
    EXPECT_EQ(SpareBytes(), 0);
  });
  EXPECT_GT(most, 100'000);
  for (const size_t step : {0, 1, 9, 19})
    EXPECT_LT(Apart(ball, shared[step], ball.Solve(problem, wavenumbers[step]), Shell(2)), 3e-4);
  ball.Sweep(problem, wavenumbers);
  EXPECT_EQ(SpareBytes(), 0);
}

TEST(SweepTest, AFineMeshTakesMultipolesAtEachStep) {
  Body ball(MakeSphere(23));
  const std::vector<Solution> steps = ball.Sweep(Scattering(kNeumann, kUpward), Steps(9, 1, 1.08));
  SolverOptions with_blocks;
  with_blocks.has_gpu = true;
  const Solution blocks = ball.Solve(Scattering(kNeumann, kUpward), 1.07, with_blocks);
  EXPECT_LT(Apart(ball, steps[7], blocks, Shell(2)), 2e-4);
  EXPECT_LT(steps[7].summary.bytes, blocks.summary.bytes);
}

// A plane wave between a piston and a wall of its own impedance has |u| = ρc v at any frequency,
// and its gradient is smaller by κ.
TEST(LowFrequencyTest, ADuctKeepsItsGradientWithoutTightOperators) {
  const SurfaceMesh mesh = MakeBrick({1, 0.3, 0.3}, 6);
  const auto [low, high] = std::ranges::minmax(mesh.vertices, {}, &Vec3::x);
  Body duct(mesh, {GroupWhere("inlet", mesh, [&](const Vec3& x) { return x.x < low.x + 1e-9; }),
                   GroupWhere("outlet", mesh, [&](const Vec3& x) { return x.x > high.x - 1e-9; })});
  Problem problem = Inside(kNeumann, {"inlet", "1"});
  problem.walls = {Yielding("outlet", 1)};
  const Vec3 middle = duct.boundary().checked().report.bounds.center();
  for (const double wavenumber : {0.1, 1e-2, 1e-3}) {
    const int before = duct.assemblies();
    const Solution solution = duct.Solve(problem, wavenumber);
    // These are W, the flux's operator, the preconditioner and the constant's single layer.
    EXPECT_EQ(duct.assemblies() - before, 4);
    const FieldSample sample = duct.FieldAt(solution, {&middle, 1}).samples[0][0];
    const Scalar slope = -std::exp(kI * wavenumber * (middle.x - low.x));
    EXPECT_LT(std::abs(sample.gradient[0] - slope), 2e-4) << wavenumber;
    EXPECT_LT(std::abs(kI * wavenumber * sample.value - slope), 2e-4) << wavenumber;
  }
}

TEST(LowFrequencyTest, ADriveWithoutNetFluxKeepsTightOperators) {
  Body ball(MakeSphere(6));
  const Solution solution = ball.Solve(Inside(kNeumann, Everywhere("z")), 0.01);
  EXPECT_EQ(ball.assemblies(), 3);
  EXPECT_LT(ball.Error(solution, Shell(0.5), [](const Vec3& x) { return x.z; }), 0.02);
}

}  // namespace
}  // namespace h2bem
