#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "engine/testing/check_test_support.h"

namespace h2bem {
namespace {

// Each triangle gets vertices of its own, moved by up to `noise` along each axis.
SurfaceMesh Shattered(const SurfaceMesh& mesh, double noise) {
  std::mt19937 engine(mesh.triangles.size());
  std::uniform_real_distribution<double> step(-noise, noise);
  SurfaceMesh soup = AsSoup(mesh);
  for (Vec3& at : soup.vertices) at = at + Vec3{step(engine), step(engine), step(engine)};
  return soup;
}

SurfaceMesh Square(const Vec3& corner) {
  return {{corner, corner + Vec3{1, 0, 0}, corner + Vec3{1, 1, 0}, corner + Vec3{0, 1, 0}},
          {{0, 1, 2}, {0, 2, 3}}};
}

TEST(WeldTest, ClosesCracksFromRoundingAtAnyScale) {
  for (const double size : {1e-9, 1.0, 1e9}) {
    const SurfaceMesh ball = Ball({1e6 * size, 0, 0}, size);
    const CheckedMesh checked = Check(Shattered(Flipped(ball, 3), 3e-8 * size));
    EXPECT_TRUE(checked.report.closed);
    EXPECT_EQ(checked.surface.vertices.size(), ball.vertices.size());
    EXPECT_EQ(CountOf(FindingKind::kFlippedTriangles, checked), 43);
    EXPECT_EQ(checked.source_vertices[2], 2);
  }
  EXPECT_EQ(Check(Square({}) + Square({1 + 1e-12, 0, 0})).report.components, 1);
}

TEST(WeldTest, AllowsForSinglePrecisionFarFromTheOrigin) {
  SurfaceMesh soup = Shattered(Ball({100, 0, 0}, 1), 1e-6);
  for (Vec3& vertex : soup.vertices) {
    for (int axis = 0; axis < 3; ++axis) {
      // GCC 12 drops the rounding when it vectorises a cast to float and back.
      const volatile auto rounded = static_cast<float>(vertex[axis]);
      vertex[axis] = rounded;
    }
  }
  EXPECT_TRUE(Check(soup).report.closed);
  EXPECT_FALSE(Check(Shattered(Ball({100, 0, 0}, 1), 1e-6)).report.closed);
}

TEST(WeldTest, NeverClosesAGapBetweenClosedBodies) {
  EXPECT_EQ(Check(Cube() + Cube({std::nextafter(1.0, 2.0), 0, 0})).report.components, 2);
  const CheckedMesh checked = Check(Shattered(Cube() + Cube({1 + 1e-9, 0, 0}), 1e-13));
  EXPECT_EQ(checked.report.components, 2);
  EXPECT_TRUE(checked.report.closed);
  EXPECT_EQ(checked.surface.vertices.size(), 16);
}

TEST(WeldTest, NeverJoinsFoilsThatLieFaceToFace) {
  const SurfaceMesh foils = Square({}) + Square({0, 0, 1e-10});
  EXPECT_EQ(Check(foils).surface.vertices.size(), 8);
  EXPECT_EQ(Check(Shattered(foils, 1e-14)).surface.vertices.size(), 8);
}

TEST(WeldTest, LeavesASlitAndASpeck) {
  EXPECT_EQ(Check(Square({}) + Square({1 + 1e-6, 0, 0})).report.components, 2);
  const CheckedMesh checked = Check(Shattered(Cube({1, 1, 1}) + Cube({}, 1e-9), 1e-15));
  EXPECT_TRUE(checked.report.closed);
  EXPECT_EQ(checked.surface.vertices.size(), 16);
}

}  // namespace
}  // namespace h2bem
