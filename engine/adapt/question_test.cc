// What a problem says of the user's triangles must hold on their pieces too.

#include <gmock/gmock.h>

#include <cmath>

#include "engine/mesh/distance.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_questions.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

// It stops at a small mesh, whatever the error is then.
Solution Refined(const Body& body, const Question& question, int64_t most_triangles = 150) {
  SolverOptions options = ToAccuracy(1e-3);
  options.max_refined_triangles = most_triangles;
  Solution solution = AnswerOf(body, question, options);
  EXPECT_TRUE(solution.refined.has_value());
  return solution;
}

SurfaceMesh Cube() { return MakeBrick({1, 1, 1}, 1); }

TEST(QuestionTest, NumbersOnTheSurfaceCountTheUsersMeshBothWays) {
  const Body cube(MakeBrick({1, 1, 1}, 1));
  const SurfaceMesh& mesh = cube.boundary().mesh();
  // A peak at one corner is linear on each triangle, and so exact on any refinement.
  std::vector<Scalar> at_vertices(mesh.vertices.size());
  at_vertices[3] = 1;
  const Solution solution =
      Refined(cube, AskField(cube, Inside(Condition::kDirichlet, Everywhere(at_vertices)), 0));
  const MultiVector& slopes = solution.arrays[0].values;
  ASSERT_EQ(slopes.rows(), 12);
  Scalar flux = 0;
  for (int i = 0; i < 12; ++i) flux += slopes(i, 0) / 2.0;
  EXPECT_LT(std::abs(flux), 5e-3);
  ASSERT_EQ(solution.arrays[1].values.rows(), 8);
  for (int i = 0; i < 8; ++i)
    EXPECT_LT(std::abs(solution.arrays[1].values(i, 0) - at_vertices[i]), 1e-9);
  EXPECT_EQ(solution.error_shares.size(), 12);
}

TEST(QuestionTest, GroupsAndConstantsOnTrianglesPassToTheirPieces) {
  const auto is_top = [](const Vec3& x) { return x.z == 1; };
  const auto cube =
      BodyOf({{"top", Where(Cube(), is_top)}, {"rest", Where(Cube(), std::not_fn(is_top))}});
  std::vector<Scalar> on_triangles(12);
  on_triangles[0] = on_triangles[1] = 1;
  const Solution by_group =
      Refined(*cube, AskField(*cube, Outside(Condition::kNeumann, {"top", "1"}), 0));
  const Solution by_numbers =
      Refined(*cube, AskField(*cube, Outside(Condition::kNeumann, Everywhere(on_triangles)), 0));
  for (const Solution* solution : {&by_group, &by_numbers}) {
    for (int i = 0; i < 12; ++i)
      EXPECT_LT(std::abs(solution->arrays[1].values(i, 0) - on_triangles[i]), 1e-9);
    // A flux of 1 into the body is a sink.
    EXPECT_NEAR(cube->FarFieldAt(*solution, {{1, 0, 0}})[0].value.real() * 4 * std::numbers::pi, -1,
                0.01);
  }
}

TEST(QuestionTest, MediaThatCoveredFacesAndMirrorsEncloseAreKept) {
  // Each box has the face between them, and one in the plane of symmetry.
  const auto boxes = BodyOf({{"metal", Cube()}, {"glass", Moved(Cube(), {1, 0, 0})}});
  const auto with_glass = [&](double permittivity) {
    const Surroundings surroundings = {.media = {{.where = "glass", .permittivity = permittivity}},
                                       .mirrors = {{{1, 0}}, std::nullopt}};
    return AskCapacitance(*boxes, {{"metal"}, surroundings});
  };
  const Body alone(MakeBrick({1, 2, 1}, 3, 2));
  const Body both(MakeBrick({2, 2, 1}, 3, 2));
  for (const auto& [permittivity, like] : {std::pair(1.0, &alone), std::pair(1e4, &both)}) {
    SolverOptions options;
    options.no_estimate = true;
    EXPECT_NEAR(Refined(*boxes, with_glass(permittivity)).capacitance.farads[0] /
                    AnswerOf(*like, AskCapacitance(*like), options).capacitance.farads[0],
                1, 0.015)
        << permittivity;
  }
}

TEST(QuestionTest, TrianglesThatAreLeftOutStaySo) {
  const auto bodies = BodyOf({{"near", Moved(Cube(), {1.1, 0, 0})}, {"cube", Cube()}});
  const Solution solution = Refined(*bodies, AskCapacitance(*bodies, {{"cube"}}));
  EXPECT_NEAR(solution.capacitance.farads[0] / kBallFarads, kCubeOverBall, 4e-3);
  EXPECT_THAT(solution.summary.warnings, Contains(HasSubstr("Left out 12 triangles")));
  EXPECT_EQ(solution.arrays[0].values(0, 0), 0.0);
  EXPECT_GT(solution.arrays[0].values(12, 0).real(), 0);
}

TEST(QuestionTest, ATriangleWithoutAreaStillClosesTheSurface) {
  SurfaceMesh mesh = Cube();
  const auto [a, b, c] = mesh.triangles[0];
  mesh.vertices.push_back(0.5 * (mesh.vertices[a] + mesh.vertices[b]));
  mesh.triangles[0] = {a, 8, c};
  mesh.triangles.insert(mesh.triangles.end(), {{8, b, c}, {a, b, 8}});
  const Body cube(mesh);
  const Solution solution =
      Refined(cube, AskField(cube, Inside(Condition::kDirichlet, Everywhere("x^2 - z^2")), 0));
  EXPECT_TRUE(solution.BoundaryOfLayers(cube.boundary()).checked().report.closed);
  EXPECT_NEAR(cube.FieldAt(solution, {{{0.7, 0.5, 0.3}}}).samples[0][0].value.real(), 0.4, 0.01);
}

TEST(QuestionTest, ARecessKeepsItsAperture) {
  const SurfaceMesh pit = Where(Moved(Cube(), {0, 0, -1}), [](const Vec3& x) { return x.z < 0; });
  const auto is_floor = [](const Vec3& x) { return x.z == -1; };
  const auto body =
      BodyOf({{"floor", Where(pit, is_floor)}, {"walls", Where(pit, std::not_fn(is_floor))}});
  Problem problem = Outside(Condition::kNeumann, {"floor", "1"});
  problem.surroundings.mirrors.half_space = Plane{2, 0};
  const Solution solution = Refined(*body, AskField(*body, problem, 0), 200);
  EXPECT_NEAR(body->FarFieldAt(solution, {{0, 0, 1}})[0].value.real() * 2 * std::numbers::pi, -1,
              0.02);
}

TEST(QuestionTest, RefusesOptionsThatContradictAnAccuracy) {
  SolverOptions options = ToAccuracy(1e-4);
  options.tolerance = 1e-3;
  EXPECT_THAT(options.CheckRanges().message(), HasSubstr("at most the accuracy"));
  options.tolerance = 1e-5;
  options.no_estimate = true;
  EXPECT_THAT(options.CheckRanges().message(), HasSubstr("needs the estimate"));
  EXPECT_THAT(ToAccuracy(1e-6).CheckRanges().message(), HasSubstr("options.accuracy"));
}

}  // namespace
}  // namespace h2bem
