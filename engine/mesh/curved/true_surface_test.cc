#include "engine/mesh/curved/true_surface.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "engine/mesh/curved/lift_test_support.h"
#include "engine/testing/check_test_support.h"

namespace h2bem {
namespace {

CheckedMesh KnownSphere(int divisions, double radius) {
  MeshLabels labels;
  labels.is_sphere = true;
  return CheckMesh(MakeSphere(divisions), labels, {.scale = radius}).value();
}

TEST(TrueSurfaceTest, FacetsStayUnlessTheyAreSmoothed) {
  const Lifted ball(Check(MakeSphere(3)));
  EXPECT_EQ(ball.CurvedCount(), 0);
  EXPECT_TRUE(ball.At(5, 0.2, 0.3) == ball.Flat(5, 0.2, 0.3));
}

TEST(TrueSurfaceTest, ASphereHasItsScale) {
  const Lifted ball(KnownSphere(3, 2), 30);
  EXPECT_EQ(ball.CurvedCount(), 72);
  EXPECT_LT(ball.Worst([](const Vec3& p) { return Norm(p) - 2; }), 1e-14);
  EXPECT_NEAR(ball.Area() / (16 * std::numbers::pi), 1, 3e-5);
  EXPECT_NEAR(ball.Volume() / (32 * std::numbers::pi / 3), 1, 3e-5);
  for (int32_t i = 0; i < ball.size(); ++i) {
    for (const Vec3& corner : CornersOf(ball.mesh().surface, i))
      EXPECT_TRUE(ball.surface().Lift(i, corner) == corner);
  }
}

TEST(TrueSurfaceTest, ASpheresEdgesStayInMirrors) {
  const Plane planes[] = {{0, 0}, {2, 1 / std::sqrt(2.0)}};
  const Lifted ball(KnownSphere(2, 1), std::nullopt, {planes[0], planes[1]});
  EXPECT_LT(ball.Worst([](const Vec3& p) { return Norm(p) - 1; }), 1e-14);
  EXPECT_LT(ball.Gap(), 1e-14);
  EXPECT_EQ(ball.Folds(), 0);
  for (const Plane& plane : planes) {
    int in_plane = 0;
    for (int32_t i = 0; i < ball.size(); ++i) {
      for (const auto& [u, v] : {std::pair{0.25, 0.0}, {0.0, 0.25}, {0.25, 0.75}})
        in_plane += plane.Holds(ball.At(i, u, v)) ? 1 : 0;
    }
    EXPECT_EQ(in_plane, plane.axis == 0 ? 16 : 8);
  }
}

}  // namespace
}  // namespace h2bem
