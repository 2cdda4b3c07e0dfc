#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"

namespace h2bem {
namespace {

using enum Location;

// On a brick, a linear function has exact traces in P1 and P0. So only the evaluation has an error.
Solution LinearInside(const Body& body, double tolerance) {
  Solution solution;
  std::vector<Scalar> u;
  std::vector<Scalar> t;
  for (const Vec3& vertex : body.boundary().mesh().vertices)
    u.emplace_back(vertex.x + 2 * vertex.z);
  t.reserve(body.boundary().areas().size());
  for (int64_t i = 0; i < std::ssize(body.boundary().areas()); ++i)
    t.emplace_back(Dot(body.boundary().Piece(i).shape.normal, {1, 0, 2}));
  solution.layers = {{SpaceKind::kP0, {1, 0}, MultiVector::FromColumn(t)},
                     {SpaceKind::kP1, {0, -1}, MultiVector::FromColumn(u)}};
  solution.constants = {0};
  solution.incident.resize(1);
  solution.summary.tolerance = tolerance;
  return solution;
}

TEST(FieldTest, IsRightAtAnyDistanceFromFacesEdgesCornersAndSlivers) {
  constexpr double kTolerance = 1e-5;
  const Body brick(WithSlivers(MakeBrick({1, 1, 1}, 6), 1e-5));
  // Few points take the triangles, and many take the pivots.
  for (const int count : {40, 600}) {
    std::vector<Vec3> points;
    for (int i = 0; i < count; ++i) {
      const double depth = std::pow(10, -0.4 - 6.0 * i / count);
      points.push_back({i % 3 > 0 ? depth : 0.5 + 0.4 * std::sin(i),
                        i % 3 > 1 ? depth : 0.5 + 0.4 * std::cos(i * i), 1 - depth});
    }
    const Field field = brick.FieldAt(LinearInside(brick, kTolerance), points);
    for (int i = 0; i < count; ++i) {
      const FieldSample& sample = field.samples[0][i];
      ASSERT_NEAR(sample.value.real(), points[i].x + 2 * points[i].z, 3 * kTolerance) << i;
      for (int axis = 0; axis < 3; ++axis)
        ASSERT_NEAR(sample.gradient[axis].real(), (Vec3{1, 0, 2})[axis], 100 * kTolerance) << i;
    }
  }
}

TEST(FieldTest, PiecesOfAnySizeGiveTheSameSamples) {
  Body sphere(MakeSphere(3));
  Problem problem = Scattering(Condition::kDirichlet, {Wave::kPlane, {0, 0, 1}});
  for (const double x : {2.0, 3.0, 4.0, 5.0})
    problem.loads.push_back({{}, {{Wave::kPointSource, {x, 0, 0}}}});
  const Solution solution = sphere.Solve(problem, 1);
  std::vector<Vec3> points = Shell(2.5);
  points.insert(points.begin() + 7, {{0, 0, 0.1}, {3, 0, 0}});
  const auto evaluate = [&](int64_t piece_bytes) {
    Progress progress;
    const FieldOptions options = {.has_gradient = true, .piece_bytes = piece_bytes};
    FieldSamples all = sphere.FieldAt(solution, points, options).samples;
    const FieldSamples far =
        EvaluateFarField(sphere.boundary(), solution, points, progress, {true, piece_bytes})
            .value();
    all.insert(all.end(), far.begin(), far.end());
    std::vector<double> numbers;
    for (const std::vector<FieldSample>& of_load : all) {
      for (const FieldSample& sample : of_load)
        numbers.insert(numbers.end(), {sample.value.real(), sample.gradient[2].imag()});
    }
    return numbers;
  };
  const std::vector<double> whole = evaluate(kFieldPieceBytes);
  ASSERT_EQ(whole.size(), 2 * 2 * 5 * points.size());
  // The point inside for each load, and one load's own source.
  EXPECT_EQ(std::ranges::count_if(whole, [](double x) { return std::isnan(x); }), 2 * (5 + 1));
  // One point, seven points, and two loads at a time.
  for (const int64_t piece_bytes : {1, 450, 20'000})
    EXPECT_THAT(evaluate(piece_bytes),
                testing::Pointwise(testing::NanSensitiveDoubleNear(1e-12), whole));
}

TEST(FieldTest, FollowsAWaveAndItsGradientDownToTheSurface) {
  Body sphere(MakeSphere(10));
  const Wave source = {Wave::kPointSource, {0, 0, 0.1}};
  std::vector<Vec3> points;
  for (int64_t i = 0; i < 800; i += 47) {
    const TriangleShape shape = sphere.boundary().Piece(i).shape;
    for (const double height : {1e-9, 0.01, 1.0})
      points.push_back(shape.centroid + height * shape.normal);
  }
  for (const Condition condition : {Condition::kDirichlet, Condition::kNeumann}) {
    const Solution solution = sphere.Solve(Outside(condition, Everywhere(source)), 1, {1e-3, {}});
    const Field field = sphere.FieldAt(solution, points);
    for (size_t i = 0; i < points.size(); ++i) {
      const FieldSample exact = WaveField({&source, 1}, 1, points[i]);
      EXPECT_LT(std::abs(field.samples[0][i].value / exact.value - 1.0), 5e-3);
      EXPECT_LT(
          std::abs(field.samples[0][i].Derivative(points[i]) / exact.Derivative(points[i]) - 1.0),
          0.06);
    }
  }
}

TEST(FieldTest, FlagsEveryPointOfAGridThatHasNoValue) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 2);
  const Body hollow(Joined(Moved(cube, {-1, -1, -1}, 2), Moved(cube, {-0.5, -0.5, -0.5})));
  std::vector<Vec3> points;
  for (int i = 0; i < 11 * 11 * 11; ++i) {
    const Vector3<int> cell = {i % 11 - 5, i / 11 % 11 - 5, i / 121 - 5};
    points.push_back(0.25 * Cast<double>(cell));
  }
  Solution solution = LinearInside(hollow, 1e-3);
  for (const bool is_exterior : {false, true}) {
    solution.is_exterior = is_exterior;
    const Field field = hollow.FieldAt(solution, points, {});
    for (size_t i = 0; i < points.size(); ++i) {
      const double reach =
          std::max({std::abs(points[i].x), std::abs(points[i].y), std::abs(points[i].z)});
      const Location off_surface = (reach == 0.75) != is_exterior ? kInDomain : kWrongSide;
      ASSERT_EQ(field.locations[i], reach == 0.5 || reach == 1 ? kOnSurface : off_surface) << i;
      ASSERT_EQ(std::isnan(field.samples[0][i].value.real()), field.locations[i] != kInDomain);
    }
  }
}

TEST(FieldTest, RefusesPointsAndDirectionsThatAreNone) {
  const Body brick(MakeBrick({1, 1, 1}, 1));
  Solution solution = LinearInside(brick, 1e-3);
  Progress progress;
  const auto says = [](const auto& result, const char* part) {
    EXPECT_THAT(std::string(result.status().message()), testing::HasSubstr(part));
  };
  says(EvaluateField(brick.boundary(), solution, {{{0, 0, 0}, {0, NAN, 0}}}, {}, progress),
       "point 1 is");
  says(EvaluateFarField(brick.boundary(), solution, {{{0, 0, 1}}}, progress), "no far field");
  solution.is_exterior = true;
  says(EvaluateFarField(brick.boundary(), solution, {{{0, 0, 0}}}, progress), "direction 0 is");
}

}  // namespace
}  // namespace h2bem
