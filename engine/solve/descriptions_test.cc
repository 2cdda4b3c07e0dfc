// What a description of media, mirrors and mixed data means, and which ones are refused.

#include <gmock/gmock.h>

#include <cmath>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "engine/mesh/regions/region_list.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_regions.h"

namespace h2bem {
namespace {

using enum Condition;
using testing::HasSubstr;

bool IsUpper(const Vec3& x) { return x.z > 0; }

Problem Among(Surroundings surroundings, std::vector<BoundaryData> data = {}) {
  return {true, kNeumann, {{std::move(data), {kUpward}}}, {}, 343, 1.204, std::move(surroundings)};
}

void ExpectRefused(const Parts& parts, const Problem& problem, const std::string& words) {
  const auto body = BodyOf(parts);
  EXPECT_THAT(std::string(body->TrySolve(problem, 1).status().message()), HasSubstr(words));
  EXPECT_EQ(body->assemblies(), 0);
}

void ExpectRefused(const Parts& parts, const CapacitanceProblem& problem,
                   const std::string& words) {
  const auto body = BodyOf(parts);
  EXPECT_THAT(std::string(body->Capacitance(problem).status().message()), HasSubstr(words));
  EXPECT_EQ(body->assemblies(), 0);
}

Medium Heavy(std::variant<Vec3, std::string> where) {
  return {.where = std::move(where), .density = 2};
}

TEST(DescriptionsTest, AmbiguousMediaAreRefusedByName) {
  const Parts ball = {{"ball", Ball(2)}};
  ExpectRefused(ball, Among({.media = {Heavy("ball"), Heavy(Vec3{})}}),
                "\"ball\" and (0, 0, 0) name one region");
  ExpectRefused(ball, Among({.media = {Heavy(Vec3{0, 0, 1})}}),
                "(0, 0, 1), which lies on the surface");
  ExpectRefused(ball, Among({.media = {Heavy("bell")}}), "the mesh has only \"ball\"");
  ExpectRefused(ball, Among({.media = {{"ball", 2, {}, {}, 3}}}), "not clear which flux");
  ExpectRefused(ball, Among({.media = {{"ball", Scalar(2, -1)}}}), "which is a gain");
  ExpectRefused(ball, Among({.media = {{.where = "ball", .sound_speed = 1}}}), "must be at most");
  ExpectRefused(ball, Among({.media = {Heavy("ball")}}, {Everywhere("0")}), "reach no triangle");

  const Parts leaky = {{"core", Ball(2, 0.5)},
                       {"coat", Where(Ball(2), [](const Vec3& x) { return x.z < 0.7; })}};
  ExpectRefused(leaky, Among({.media = {Heavy("coat")}}), "\"coat\", but that has a hole");
  ExpectRefused(leaky, Among({.media = {Heavy(Vec3{0.7, 0, 0})}}), "an interface has a hole");
  ExpectRefused(leaky, CapacitanceProblem{{"core"}, {.media = {{Vec3{0.7, 0, 0}, 4}}}},
                "an interface has a hole");
  ExpectRefused(leaky, CapacitanceProblem{{}, {.media = {{Vec3{0.7, 0, 0}, 4}}}},
                "cannot be told from interfaces");
  ExpectRefused({{"core", Ball(2, 0.5, {0.9, 0, 0})}, {"coat", Ball(2)}},
                CapacitanceProblem{{"core"}, {.media = {{"coat", 4}}}}, "an interface crosses");
}

TEST(DescriptionsTest, ImpossibleMirrorsAndDataAreRefusedByName) {
  const Parts ball = {{"ball", Ball(2)}};
  const Parts dome = {{"dome", Where(Ball(2), IsUpper)}};
  ExpectRefused(ball, Among({.mirrors = {{{0, 0.5}}, {}}}),
                "crosses its plane of symmetry x = 0.5");
  ExpectRefused(dome, Among({.mirrors = {{{2}}, Plane{2, -1}}}),
                "each axis may have only one plane");
  ExpectRefused(ball, Among({.mirrors = {{}, Plane{2, 3}}}), "lies below the half space");
  ExpectRefused(ball, CapacitanceProblem{{}, {.mirrors = {{}, Plane{2, 0, true}}}},
                "the mesh reaches below");
  ExpectRefused(dome, CapacitanceProblem{{}, {.mirrors = {{}, Plane{2, 0, true}}}},
                "touches the plane z = 0");
  ExpectRefused(ball, Among({}, {{"ball", "0", false, false, kDirichlet}, {"ball", "1"}}),
                "\"ball\" has both Dirichlet data");
  ExpectRefused({{"ball", Ball(2)}, {"middle", EvenDisc(2)}},
                Among({}, {{"ball", "0", false, false, kDirichlet}}), "buried in a body");
  ExpectRefused(ball, CapacitanceProblem{{"ball"}, {}, {"ball"}}, "overlaps the conductor");
  ExpectRefused(ball, CapacitanceProblem{{"ball"}, {}, {}, {"bell"}}, "no conductor with a row");
}

TEST(DescriptionsTest, AnInterfaceBetweenEqualMediaChangesNothing) {
  const auto body = BodyOf({{"ball", Ball(3)}, {"middle", EvenDisc(3)}});
  const Solution solution =
      body->Solve(Among({.media = {{Vec3{0, 0, 0.5}}, {Vec3{0, 0, -0.5}}}}), 0.5, {1e-2, {}});
  for (const double radius : {0.45, 2.0})
    EXPECT_LT(body->Error(solution, Ball(1, radius, {0, 0, 0.05}).vertices,
                          [](const Vec3& x) { return std::exp(0.5 * kI * x.z); }),
              2e-2);
}

TEST(DescriptionsTest, TheFaceOfACutIsNoWall) {
  const Problem problem = {false, kDirichlet, {{{Everywhere("1")}, {}}}, {},
                           343,   1.204,      {.mirrors = {{{2}}, {}}}};
  const auto body = BodyOf({{"dome", Where(Ball(2), IsUpper)}, {"cut", EvenDisc(2)}});
  const Solution solution = body->Solve(problem, 0);
  EXPECT_THAT(solution.summary.warnings,
              testing::ElementsAre(HasSubstr("16 triangles in a mirror")));
  EXPECT_LT(body->Error(solution, Shell(0.4), [](const Vec3&) { return 1; }), 1e-9);
}

TEST(DescriptionsTest, ARimThatMissesItsMirrorIsWarnedOf) {
  const auto warnings = [](const SurfaceMesh& mesh) {
    return BodyOf({{"wall", mesh}})
        ->Solve(Among({.mirrors = {{}, Plane{2}}}, {{"wall", "1"}}), 0.3, {1e-2, {}})
        .summary.warnings;
  };
  const SurfaceMesh dome = Where(Ball(2), IsUpper);
  EXPECT_THAT(warnings(dome), testing::IsEmpty());
  EXPECT_THAT(warnings(Joined(dome, EvenDisc(2))), testing::IsEmpty());
  EXPECT_THAT(warnings(Moved(dome, {0, 0, 0.01})),
              testing::Contains(HasSubstr("misses the plane z = 0 by 0.01")));
  EXPECT_THAT(warnings(Ball(2)), testing::ElementsAre(HasSubstr("Left out 16 triangles below")));
}

TEST(DescriptionsTest, BoxesSideBySideMayEachHaveTheFaceBetweenThem) {
  const auto farads = [](const SurfaceMesh& second) {
    const auto body = BodyOf({{"core", Moved(MakeBrick({0.4, 0.4, 0.4}, 1), {0.3, 0.3, 0.3})},
                              {"a", MakeBrick({1, 1, 1}, 2)},
                              {"b", second}});
    EXPECT_EQ(ListRegions(body->boundary().checked(), 9).value().count, 3);
    return body->Capacitance({{}, {.media = {{"a", 10}, {"b", 3}}}}, {1e-3, {}})
        .value()
        .capacitance.farads[0];
  };
  const SurfaceMesh box = Moved(MakeBrick({1, 1, 1}, 2), {1, 0, 0});
  // The mirror image has other diagonals.
  SurfaceMesh turned = box;
  for (Vec3& vertex : turned.vertices) vertex.y = 1 - vertex.y;
  EXPECT_NEAR(farads(turned) / farads(box), 1, 3e-3);
  EXPECT_NEAR(farads(Moved(MakeBrick({1, 1, 1}, 3), {1, 0, 0})) / farads(box), 1, 1e-2);
}

TEST(DescriptionsTest, ARecessHasAFieldUpToItsWallsAndNoneBehindThem) {
  const auto bowl = BodyOf({{"bowl", Where(Ball(2), std::not_fn(IsUpper))}});
  const Solution solution = bowl->Solve(Among({.mirrors = {{}, Plane{2}}}), 0.3, {1e-2, {}});
  const std::vector<Vec3> points = {
      {0, 0, -0.5}, {0.1, 0.2, 0}, {3, 0, 0}, {0, 0, -1}, {3, 0, -0.1}};
  using enum Location;
  EXPECT_THAT(bowl->FieldAt(solution, points).locations,
              testing::ElementsAre(kInDomain, kInDomain, kInDomain, kOnSurface, kWrongSide));
}

// The lid's rim runs along edges that the box has closed already, and has other vertices there.
TEST(DescriptionsTest, RegionsAreListedWithTheirVolumesGroupsAndPoints) {
  const SurfaceMesh lid = Where(Moved(MakeBrick({1, 1, 0.5}, 3), {0, 0, 1}),
                                [](const Vec3& x) { return x.z > 1 + 1e-9; });
  const auto body = BodyOf({{"box", MakeBrick({1, 1, 1}, 2)},
                            {"lid", lid},
                            {"void", Moved(MakeBrick({0.5, 0.5, 0.5}, 1), {0.2, 0.2, 0.2})},
                            {"flag", Moved(EvenDisc(1), {5, 0, 0})}});
  const RegionList list = ListRegions(body->boundary().checked(), 2).value();
  EXPECT_EQ(list.count, 3);
  ASSERT_EQ(list.largest.size(), 2);
  EXPECT_NEAR(list.largest[0].volume, 0.875, 1e-9);
  EXPECT_NEAR(list.largest[1].volume, 0.5, 1e-9);
  EXPECT_THAT(list.largest[0].groups, testing::ElementsAre(0, 2));
  EXPECT_THAT(list.largest[1].groups, testing::ElementsAre(0, 1));
  EXPECT_NEAR(list.largest[1].point.z, 1.25, 0.249);
}

}  // namespace
}  // namespace h2bem
