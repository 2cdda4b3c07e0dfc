// Each formulation against closed forms and series.

#include <gmock/gmock.h>

#include <cmath>
#include <numbers>

#include "engine/mesh/sphere.h"
#include "engine/testing/sweep_sample.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum Condition;
using std::numbers::pi;
using ::testing::HasSubstr;

auto FieldOf(const Wave& wave, Scalar wavenumber) {
  return [=](const Vec3& x) { return WaveField({&wave, 1}, wavenumber, x).value; };
}

Scalar Hankel(unsigned n, double x) { return {std::sph_bessel(n, x), std::sph_neumann(n, x)}; }
Scalar HankelSlope(unsigned n, double x) { return n / x * Hankel(n, x) - Hankel(n + 1, x); }

// The coefficient of h_n(κr) P_n(cos θ) that the unit sphere scatters, where a u + b ∂u/∂n = 0.
Scalar Scattered(unsigned n, double wavenumber, Scalar a, Scalar b) {
  const Scalar value = Hankel(n, wavenumber);
  const Scalar slope = wavenumber * HankelSlope(n, wavenumber);
  return -std::pow(kI, n) * (2.0 * n + 1) * (a * value.real() + b * slope.real()) /
         (a * value + b * slope);
}

TEST(SolveTest, ReproducesAPointSourceOnEitherSideOfABrickForEveryKernel) {
  Body brick(Moved(MakeBrick({1.6, 1.4, 1.2}, 7), {-0.8, -0.7, -0.6}));
  for (const Scalar wavenumber :
       {Scalar(0), Scalar(1.3), Scalar(0, 1), Scalar(1, 0.5), Scalar(-1.3)}) {
    for (const Condition condition : {kDirichlet, kNeumann}) {
      SCOPED_TRACE(testing::Message() << wavenumber << (condition == kNeumann));
      const Wave within = {Wave::kPointSource, {0.1, 0, 0.05}};
      const Solution outer = brick.Solve(Outside(condition, Everywhere(within)), wavenumber);
      EXPECT_LT(brick.Error(outer, Shell(2), FieldOf(within, wavenumber)), 5e-3);
      EXPECT_EQ(outer.is_complex, wavenumber.real() != 0);
      for (const LayerPotential& layer : outer.layers)
        EXPECT_EQ(layer.densities.is_complex(), outer.is_complex);
      if (wavenumber == 0.0 && condition == kNeumann) continue;
      const Wave beyond = {Wave::kPointSource, {2, 1, 1}};
      const Solution inner = brick.Solve(Inside(condition, Everywhere(beyond)), wavenumber);
      EXPECT_LT(brick.Error(inner, Shell(0.3), FieldOf(beyond, wavenumber)), 5e-3);
    }
  }
}

TEST(SolveTest, ARightSideThatIsTooLargeToKeepGivesTheSameSolution) {
  for (const auto& [problem, wavenumber] :
       {std::pair(Inside(kDirichlet, Everywhere("x^2 - z^2")), 0),
        std::pair(Outside(kNeumann, Everywhere("z > 0.5")), 2)}) {
    Body ball(MakeSphere(8));
    const MultiVector whole = ball.Solve(problem, wavenumber).arrays.front().values;
    const int operators = ball.assemblies();
    ball.set_most_bytes_for_one_use(1000);
    const MultiVector sliced = ball.Solve(problem, wavenumber).arrays.front().values;
    EXPECT_EQ(ball.assemblies(), 2 * operators - 1);
    for (const Scalar difference : (sliced - whole).Entries(0))
      ASSERT_LT(std::abs(difference), 1e-9);
  }
}

TEST(SolveTest, ComplexDataOfLaplacesEquationGiveAComplexSolution) {
  Body ball(MakeSphere(4));
  for (const Condition condition : {kDirichlet, kNeumann}) {
    const Solution real = ball.Solve(Outside(condition, Everywhere("1 + x")), 0);
    const Solution complex = ball.Solve(Outside(condition, Everywhere("(2 - 3i) * (1 + x)")), 0);
    EXPECT_FALSE(real.is_complex);
    EXPECT_TRUE(complex.is_complex);
    const MultiVector differences =
        complex.arrays[0].values - Scalar(2, -3) * real.arrays[0].values;
    for (const Scalar difference : differences.Entries(0)) ASSERT_LT(std::abs(difference), 1e-9);
  }
}

TEST(SolveTest, HasNoSpuriousResonanceOutsideACubeOrInACavity) {
  const SurfaceMesh cube = Moved(MakeBrick({1, 1, 1}, 8), {-0.5, -0.5, -0.5});
  Body solid(cube);
  Body hollow(Joined(cube, Moved(MakeSphere(8), {}, 1.15)));
  const Wave source = {Wave::kPointSource, {0.05, 0.1, 0}};
  // The cube's lowest Neumann and Dirichlet modes, and the limit of long waves.
  for (const double wavenumber : SampleOf<double>({pi, pi * std::sqrt(3), 1e-7}, 3)) {
    for (const Condition condition : {kDirichlet, kNeumann}) {
      const Solution solution = solid.Solve(Outside(condition, Everywhere(source)), wavenumber);
      EXPECT_LT(solid.Error(solution, Shell(2), FieldOf(source, wavenumber)), 0.015) << wavenumber;
      EXPECT_LE(solution.summary.krylov.iterations, 15);
    }
  }
  const std::vector<Vec3> in_wall = {{0.8, 0, 0}, {0, -0.8, 0.1}, {0.1, 0, 0.8}};
  const Solution solution = hollow.Solve(Inside(kDirichlet, Everywhere(source)), pi);
  EXPECT_EQ(solution.summary.formulation, "Brakhage-Werner");
  EXPECT_LT(hollow.Error(solution, in_wall, FieldOf(source, pi)), 5e-3);
}

TEST(SolveTest, ScattersFromSoftRigidAndYieldingSpheresLikeTheSeries) {
  constexpr double kWavenumber = 2;
  constexpr Scalar kImpedance(1.5, -0.7);
  Body sphere(MakeSphere(16));
  Problem yielding = Scattering(kNeumann, kUpward);
  yielding.walls = {Yielding("", kImpedance)};
  struct Case {
    Problem problem;
    Scalar a, b;
  };
  for (const Case& test :
       {Case{Scattering(kDirichlet, kUpward), 1, 0}, Case{Scattering(kNeumann, kUpward), 0, 1},
        Case{yielding, kI * kWavenumber / kImpedance, 1}}) {
    const auto series = [&](double cosine, const auto& radial) {
      Scalar sum = 0;
      for (unsigned n = 0; n < 15; ++n)
        sum += Scattered(n, kWavenumber, test.a, test.b) * radial(n) * std::legendre(n, cosine);
      return sum;
    };
    const Solution solution = sphere.Solve(test.problem, kWavenumber);
    const auto exact = [&](const Vec3& x) {
      return FieldOf(kUpward, kWavenumber)(x) +
             series(x.z / Norm(x), [&](unsigned n) { return Hankel(n, kWavenumber * Norm(x)); });
    };
    EXPECT_LT(sphere.Error(solution, Shell(1.5), exact), 5e-3);

    const std::vector<FieldSample> pattern = sphere.FarFieldAt(solution, Shell(3));
    for (size_t i = 0; i < pattern.size(); ++i) {
      const Scalar far =
          series(Shell(1)[i].z, [&](unsigned n) { return std::pow(-kI, n + 1) / kWavenumber; });
      EXPECT_LT(std::abs(pattern[i].value - far), 8e-3);
    }
    const MultiVector& t = solution.arrays[test.problem.condition == kDirichlet ? 0 : 1].values;
    for (int64_t i = 0; i < t.rows() && test.a != 0.0; i += 50) {
      const double cosine = sphere.boundary().Piece(i).shape.normal.z;
      const Scalar slope =
          kI * kWavenumber * cosine * std::exp(kI * kWavenumber * cosine) +
          series(cosine, [&](unsigned n) { return kWavenumber * HankelSlope(n, kWavenumber); });
      EXPECT_LT(std::abs(t(i, 0) - slope), 0.15) << i;
    }
  }
}

// A piston at z = 0 and a wall of the medium's own impedance at z = 2 leave one travelling wave.
TEST(SolveTest, SendsAPlaneWaveDownADuctWithAMatchedEnd) {
  const SurfaceMesh mesh = MakeBrick({0.5, 0.5, 2}, 10);
  Body duct(mesh, {GroupWhere("piston", mesh, [](const Vec3& x) { return x.z < 1e-9; }),
                   GroupWhere("end", mesh, [](const Vec3& x) { return x.z > 2 - 1e-9; })});
  Problem problem = Inside(kNeumann, {"piston", "-0.01", /*is_velocity=*/true});
  problem.walls = {Yielding("end", 1)};
  const auto exact = [](const Vec3& x) { return 1.204 * 343 * 0.01 * std::exp(1.5 * kI * x.z); };
  EXPECT_LT(duct.Error(duct.Solve(problem, 1.5),
                       {{{0.2, 0.3, 0.1}, {0.1, 0.1, 1}, {0.4, 0.2, 1.9}}}, exact),
            5e-3);
}

TEST(SolveTest, KeepsThePressureInAClosedBoxAtLowFrequencies) {
  Body box(MakeBrick({1, 1, 1}, 8));
  constexpr double kWavenumber = 0.02;
  const auto exact = [](const Vec3& x) {
    return -std::cos(kWavenumber * x.z) / (kWavenumber * std::sin(kWavenumber));
  };
  const Problem problem = Inside(kNeumann, Everywhere("nz > 0.5"));
  EXPECT_LT(box.Error(box.Solve(problem, kWavenumber), {{{0.5, 0.5, 0.5}}}, exact), 1e-3);
  EXPECT_THAT(box.TrySolve(problem, kWavenumber, {1e-3, {}})->summary.warnings,
              testing::Contains(HasSubstr("needs a tolerance below")));
}

TEST(SolveTest, GivesLaplacesNeumannProblemAMeanOfZeroInEachRegion) {
  const SurfaceMesh ball = MakeSphere(8);
  Body bodies(Joined(Joined(ball, Moved(ball, {}, 0.4)), Moved(ball, {5, 0, 0})));
  const Solution linear = bodies.Solve(Inside(kNeumann, Everywhere("nx")), 0);
  const auto exact = [](const Vec3& x) { return x.x > 3 ? x.x - 5 : x.x; };
  EXPECT_LT(bodies.Error(linear, {{{0.7, 0, 0}, {-0.5, 0.3, 0}, {5.5, 0, 0}}}, exact), 1e-3);

  // The flux from the cavity's wall to the outer one sets the difference between the two.
  const Wave source = {Wave::kPointSource, {0, 0, 0}};
  const Field field = bodies.FieldAt(bodies.Solve(Inside(kNeumann, Everywhere(source)), 0),
                                     {{{0.5, 0, 0}, {0.9, 0, 0}}});
  EXPECT_NEAR(4 * pi * (field.samples[0][0].value - field.samples[0][1].value).real(),
              1 / 0.5 - 1 / 0.9, 5e-3);
}

TEST(SolveTest, IsNotThrownByALargeConstantInDirichletData) {
  Body brick(MakeBrick({1, 2, 1}, 6));
  const Solution solution = brick.Solve(Inside(kDirichlet, Everywhere("1e6 + x")), 0);
  for (int64_t i = 0; i < solution.arrays[0].values.rows(); ++i) {
    ASSERT_NEAR(solution.arrays[0].values(i, 0).real(), brick.boundary().Piece(i).shape.normal.x,
                5e-3);
  }
  const FieldSample sample = brick.FieldAt(solution, {{{0.3, 1, 0.5}}}).samples[0][0];
  EXPECT_NEAR(sample.value.real(), 1e6 + 0.3, 1e-4);
  EXPECT_NEAR(sample.gradient[0].real(), 1, 1e-3);
}

// For long waves a soft disc scatters as its capacitance 8r, and a rigid one as its added mass
// 8r³/3.
TEST(SolveTest, ScattersFromSoftAndRigidDiscsLikeTheirClosedForms) {
  constexpr double kWavenumber = 0.01;
  Body disc(MakeDisc(20));
  const auto forward = [&](const Solution& solution) {
    return disc.FarFieldAt(solution, {{0, 0, 1}})[0].value.real();
  };
  EXPECT_NEAR(forward(disc.Solve(Scattering(kDirichlet, kUpward), kWavenumber)) / (-2 / pi), 1,
              3e-3);
  const Solution rigid = disc.Solve(Scattering(kNeumann, kUpward), kWavenumber);
  EXPECT_NEAR(forward(rigid) / (2 * kWavenumber * kWavenumber / (3 * pi)), 1, 0.01);

  const Solution moving = disc.Solve(Outside(kNeumann, Everywhere("nz")), 0);
  EXPECT_EQ(moving.arrays[0].name, "dirichlet_jump");
  const auto on_axis = [](const Vec3& x) {
    return -std::copysign(2 / pi, x.z) * (1 - x.z * std::atan(1 / x.z));
  };
  EXPECT_LT(disc.Error(moving, {{{0, 0, 1e-6}, {0, 0, -0.5}, {0, 0, 2}}}, on_axis), 5e-3);
}

// If a screen moves with a body's own field, that field passes through it.
TEST(SolveTest, SolvesForABodyBesideAScreen) {
  Body both(Joined(MakeSphere(10), Moved(MakeDisc(8), {0, 0, 1.5})));
  const Wave source = {Wave::kPointSource, {0, 0.1, 0}};
  for (const double wavenumber : {0.0, pi}) {
    const Solution solution = both.Solve(Outside(kNeumann, Everywhere(source)), wavenumber);
    EXPECT_LT(both.Error(solution, Shell(3), FieldOf(source, wavenumber)), 0.01);
  }
  const Problem soft = Outside(kDirichlet, Everywhere(source));
  // The second wavenumber is a resonance of this mesh's inside.
  for (const double wavenumber : {1.0, 3.155}) {
    const Solution solution = both.Solve(soft, wavenumber);
    EXPECT_LT(both.Error(solution, Shell(3), FieldOf(source, wavenumber)), 1e-3);
    EXPECT_THAT(solution.summary.warnings, testing::IsEmpty());
    EXPECT_EQ(solution.arrays.front().name, "neumann_jump");
  }
}

TEST(SolveTest, ObeysReciprocityBetweenTwoSources) {
  Body brick(MakeBrick({1, 0.7, 0.4}, 8));
  const std::vector<Vec3> points = {{0.5, 0.3, 0.45}, {-1, 2, -0.5}};
  Problem problem = Scattering(kNeumann, {Wave::kPointSource, points[0]});
  problem.loads.push_back({{}, {{Wave::kPointSource, points[1]}}});
  const Field field = brick.FieldAt(brick.Solve(problem, 3), points);
  EXPECT_LT(std::abs(field.samples[0][1].value / field.samples[1][0].value - 1.0), 0.01);
  EXPECT_EQ(field.locations[0], Location::kAtSource);
  EXPECT_TRUE(std::isnan(field.samples[0][0].value.real()));
}

TEST(SolveTest, TakesFewStepsOnFineAndOnGradedMeshes) {
  const SolverOptions options = {1e-4, 1e-8};
  const auto steps = [&](SurfaceMesh mesh, Condition condition) {
    Body body(std::move(mesh));
    return body.Solve(Inside(condition, Everywhere("nx + sin(5 * y) * nz")), {0, 0.3}, options)
        .summary.krylov.iterations;
  };
  for (const Condition condition : {kDirichlet, kNeumann}) {
    const int coarse = steps(MakeSphere(10), condition);
    EXPECT_LE(coarse, 12);
    EXPECT_LE(steps(MakeSphere(48), condition), coarse + 3);
    EXPECT_LE(steps(MakeBrick({1, 1, 1}, 14, 3), condition), 20);
  }
}

}  // namespace
}  // namespace h2bem
