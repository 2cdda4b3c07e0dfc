// Surfaces that a problem must refuse, or warn of.

#include <gmock/gmock.h>

#include <string>
#include <utility>

#include "engine/mesh/sphere.h"
#include "engine/problems/buried_faces.h"
#include "engine/testing/test_meshes.h"
#include "engine/testing/test_problems.h"
#include "engine/testing/test_seams.h"

namespace h2bem {
namespace {

using enum Condition;
using ::testing::AllOf;
using ::testing::Contains;
using ::testing::HasSubstr;

std::string Fault(SurfaceMesh mesh, Condition condition = kNeumann) {
  return std::string(CheckNoBuriedFaces(Body(std::move(mesh)).boundary(), condition).message());
}

SurfaceMesh Patch(double height) { return Moved(MakeDisc(2), {0.45, 0.52, height}, 0.2); }

TEST(BuriedFacesTest, RefusesBodiesThatCrossOrAbut) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 3);
  for (const Condition condition : {kNeumann, kDirichlet}) {
    EXPECT_THAT(Fault(Joined(cube, Moved(cube, {0.5, 0.4, 0.3})), condition),
                AllOf(HasSubstr("bodies cross"), HasSubstr("See triangle")));
    EXPECT_THAT(Fault(Joined(cube, Moved(cube, {0.2, 0.3, 1}, 0.4)), condition),
                HasSubstr("overlap"));
    EXPECT_THAT(Fault(Joined(MakeSphere(24), Moved(MakeSphere(3), {1, 0, 0}, 0.02)), condition),
                HasSubstr("bodies cross"));
  }
  // Little of either rod is buried.
  EXPECT_THAT(Fault(Joined(Moved(MakeBrick({100, 1, 1}, 20), {-52.1, 0, 0}),
                           Moved(MakeBrick({0.5, 100, 0.5}, 20), {0, -52.1, 0.25}))),
              HasSubstr("surfaces cross"));
}

TEST(BuriedFacesTest, RefusesAPatchOnAWallEvenIfRoundingLiftsIt) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 2);
  for (const Condition condition : {kNeumann, kDirichlet}) {
    EXPECT_THAT(Fault(Joined(cube, Patch(1)), condition), HasSubstr("overlap"));
    EXPECT_THAT(Fault(Joined(MakeDisc(3), Patch(0)), condition), HasSubstr("overlap"));
    EXPECT_THAT(Fault(Printed(Tilted(Joined(cube, Patch(1 + 1e-5)), 0.6), 6, 1), condition),
                HasSubstr("overlap"));
  }
  EXPECT_THAT(Fault(Joined(cube, Patch(0.5))), HasSubstr("buried"));
}

TEST(BuriedFacesTest, AFinOnAWallNeedsDirichletData) {
  const SurfaceMesh fin = {{{0.2, 0.4, 1}, {0.8, 0.45, 1}, {0.5, 0.4, 2}}, {{0, 1, 2}}};
  const SurfaceMesh finned = Joined(MakeBrick({1, 1, 1}, 12), fin);
  EXPECT_THAT(Fault(finned), HasSubstr("standing on"));
  EXPECT_EQ(Fault(finned, kDirichlet), "");
}

TEST(BuriedFacesTest, TakesNarrowGapsAndCavities) {
  const SurfaceMesh cube = MakeBrick({1, 1, 1}, 3);
  EXPECT_EQ(Fault(Joined(cube, Moved(cube, {1 + 1e-9, 0, 0}))), "");
  EXPECT_EQ(Fault(Printed(Tilted(Joined(cube, Patch(1.001)), 0.6), 6, 1)), "");
  EXPECT_EQ(
      Fault(Joined(Joined(MakeSphere(4), Moved(MakeSphere(4), {}, 0.8)), Moved(cube, {}, 0.2))),
      "");
}

TEST(BuriedFacesTest, AFewGrazingTrianglesSolveWithAWarning) {
  Body pair(Joined(MakeSphere(5), Moved(MakeSphere(5), {1.98, 0.01, 0.02})));
  EXPECT_THAT(pair.Solve(Outside(kDirichlet, Everywhere("1")), 0).summary.warnings,
              Contains(HasSubstr("cross or graze")));
}

TEST(BothFacesTest, AVelocityAnywhereOnAnOpenSurfaceNamesTheHole) {
  SurfaceMesh mesh = MakeBrick({1, 1, 1}, 2);
  const auto warnings = [&](const Problem& problem) {
    Body cabinet(mesh, {GroupWhere("cone", mesh, [](const Vec3& x) { return x.x > 0.99; })});
    return cabinet.Solve(problem, 0.1).summary.warnings;
  };
  const Problem driven = Outside(kNeumann, {"cone", "1", /*is_velocity=*/true});
  EXPECT_THAT(warnings(driven), testing::IsEmpty());
  const MeshGroup hole =
      GroupWhere("", mesh, [](const Vec3& x) { return x.x == 0 && x.y + x.z < 0.6; });
  mesh.triangles.erase(mesh.triangles.begin() + hole.triangles.at(0));
  EXPECT_THAT(warnings(driven),
              Contains(AllOf(HasSubstr("A velocity on an open surface drives both faces"),
                             HasSubstr("3 edges around (0, 0.25, 0.25)"))));
  EXPECT_THAT(warnings(Scattering(kNeumann, {Wave::kPlane, {0, 0, 1}})), testing::IsEmpty());
}

}  // namespace
}  // namespace h2bem
