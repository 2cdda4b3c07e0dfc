#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <vector>

#include "engine/mesh/curved/lift_test_support.h"
#include "engine/testing/check_test_support.h"

namespace h2bem {
namespace {

using std::numbers::pi;
using Outline = std::vector<Vec3>;

constexpr double kAngle = 40;

double Radius(const Vec3& p) { return std::hypot(p.x, p.y); }
double OffUnitSphere(const Vec3& p) { return Norm(p) - 1; }

// Appends an arc in the plane z = 0, with both of its ends.
void AddArc(const Vec3& centre, double radius, double from, double to, int steps,
            Outline& outline) {
  for (int i = 0; i <= steps; ++i) {
    const double angle = from + (to - from) * i / steps;
    outline.push_back(centre + radius * Vec3{std::cos(angle), std::sin(angle), 0});
  }
}

// Turns a profile of points (r, z) about the z axis. Its triangles at the axis name a vertex twice.
SurfaceMesh Revolved(const Outline& profile, int steps) {
  SurfaceMesh mesh;
  for (const Vec3& point : profile) {
    const double radius = point.x < 1e-12 ? 0 : point.x;
    for (int i = 0; i < steps; ++i)
      mesh.vertices.push_back(
          {radius * std::cos(2 * pi * i / steps), radius * std::sin(2 * pi * i / steps), point.y});
  }
  for (int32_t a = 0; a + steps < std::ssize(mesh.vertices); ++a) {
    const int32_t b = a - a % steps + (a + 1) % steps;
    mesh.triangles.insert(mesh.triangles.end(), {{a, b, b + steps}, {a, b + steps, a + steps}});
  }
  return mesh;
}

// A convex prism whose caps are fans from one corner.
SurfaceMesh Extruded(const Outline& outline, double height) {
  const auto n = static_cast<int32_t>(outline.size());
  SurfaceMesh mesh = {outline, {}};
  for (int32_t a = 0; a < n; ++a) {
    const int32_t b = (a + 1) % n;
    mesh.vertices.push_back(outline[a] + Vec3{0, 0, height});
    mesh.triangles.insert(mesh.triangles.end(), {{a, b, b + n}, {a, b + n, a + n}});
    if (a > 0 && b > 0) mesh.triangles.insert(mesh.triangles.end(), {{0, b, a}, {n, a + n, b + n}});
  }
  return mesh;
}

// The triangles whose centres are in the region.
SurfaceMesh Where(const SurfaceMesh& mesh, bool (*holds)(const Vec3&)) {
  SurfaceMesh part = {mesh.vertices, {}};
  for (int64_t i = 0; i < std::ssize(mesh.triangles); ++i) {
    if (holds(Centroid(mesh, i))) part.triangles.push_back(mesh.triangles[i]);
  }
  return part;
}

SurfaceMesh TurnedInSinglePrecision(const SurfaceMesh& mesh) {
  SurfaceMesh turned = Moved(mesh, {1, 2, 3}, 1, 0.7);
  for (Vec3& vertex : turned.vertices) {
    for (int axis = 0; axis < 3; ++axis) {
      // The store keeps the optimiser from dropping the rounding.
      const volatile auto rounded = static_cast<float>(vertex[axis]);
      vertex[axis] = rounded;
    }
  }
  return turned;
}

TEST(SmoothingTest, ASphereConvergesToFourthOrderHoweverItsTrianglesFace) {
  std::vector<double> errors;
  for (const int divisions : {4, 8}) {
    const Lifted ball(Check(MakeSphere(divisions)), kAngle);
    const Lifted mixed(Check(Flipped(MakeSphere(divisions), 3), {.repair = false}), kAngle);
    EXPECT_NEAR(mixed.Area(), ball.Area(), 1e-12);
    EXPECT_LT(mixed.Gap(), 1e-14);
    errors.push_back(1 - ball.Volume() / (4 * pi / 3));
  }
  EXPECT_LT(std::abs(errors[1]), 1e-4);
  EXPECT_NEAR(std::log2(errors[0] / errors[1]), 4, 0.3);
}

TEST(SmoothingTest, ACylinderBecomesRoundWithFlatCaps) {
  std::vector<double> errors;
  for (const int steps : {12, 24}) {
    const Lifted can(Check(MakeNeedleCylinder(1, 20, steps)), kAngle);
    errors.push_back(
        can.Worst([](const Vec3& p) { return p.z == 0 || p.z == 20 ? 0 : Radius(p) - 1; }));
    EXPECT_NEAR(can.Volume() / (20 * pi), 1, 2 * errors.back());
    EXPECT_NEAR(can.Area() / (42 * pi), 1, 2 * errors.back());
    EXPECT_EQ(can.CurvedCount(), 4 * steps);
  }
  EXPECT_LT(errors[1], 1.5e-4);
  EXPECT_GT(std::log2(errors[0] / errors[1]), 3.8);
}

TEST(SmoothingTest, AnUnevenDiscBecomesRound) {
  Outline rim;
  AddArc({}, 1, 0, 2, 5, rim);
  AddArc({}, 1, 2.1, 6.2, 12, rim);
  const Lifted disc(Check(Where(Extruded(rim, 1), [](const Vec3& p) { return p.z == 0; })), kAngle);
  EXPECT_EQ(disc.Worst([](const Vec3& p) { return p.z; }), 0);
  EXPECT_NEAR(disc.Area(), pi, 1e-5);
  EXPECT_EQ(disc.Folds(), 0);
}

TEST(SmoothingTest, BoxesAndSharpPrismsStay) {
  for (const SurfaceMesh& mesh :
       {Cube(), MakeBrick({1, 2, 30}, 5, 3), WithSlivers(MakeBrick({1, 2, 3}, 3), 1e-7),
        MakeNeedleCylinder(1, 2, 9)}) {
    EXPECT_EQ(Lifted(Check(mesh), kAngle).CurvedCount(), 0);
    EXPECT_EQ(Lifted(Check(TurnedInSinglePrecision(mesh)), kAngle).CurvedCount(), 0);
  }
}

TEST(SmoothingTest, FlatSidesStayBetweenRoundedCorners) {
  Outline outline;
  const Vec3 centres[] = {{5, 2, 0}, {-5, 2, 0}, {-5, -2, 0}, {5, -2, 0}};
  for (int i = 0; i < 4; ++i) AddArc(centres[i], 1, i * pi / 2, (i + 1) * pi / 2, 4, outline);
  const double area = 12 * 6 - 4 + pi;
  for (const double height : {0.05, 30.0}) {
    const SurfaceMesh mesh = Extruded(outline, height);
    const Lifted plate(Check(mesh), kAngle);
    const Lifted turned(Check(TurnedInSinglePrecision(mesh)), kAngle);
    EXPECT_NEAR(plate.Volume() / height, area, 2e-3);
    EXPECT_NEAR(turned.Volume() / height, area, 2e-3);
    for (int32_t i = 0; i < plate.size(); ++i) {
      const Vec3 normal = NormalOf(mesh, i);
      if (std::max(std::abs(normal.x), std::abs(normal.y)) < 0.999) continue;
      EXPECT_FALSE(plate.surface().IsCurved(i) || turned.surface().IsCurved(i)) << i;
    }
  }
  const Lifted sheet(Check(Where(Extruded(outline, 1), [](const Vec3& p) { return p.z == 0; })),
                     kAngle);
  EXPECT_NEAR(sheet.Area(), area, 1e-4);
}

TEST(SmoothingTest, AFilletedShaftKeepsItsFlatEndsAndItsRoundSide) {
  Outline profile = {{0, -5.5, 0}};
  AddArc({1, -5, 0}, 0.5, -pi / 2, 0, 4, profile);
  AddArc({1, 5, 0}, 0.5, 0, pi / 2, 4, profile);
  profile.push_back({0, 5.5, 0});
  const Lifted shaft(Check(Revolved(profile, 24)), kAngle);
  const auto distance = [](const Vec3& p) {
    return std::hypot(std::max(Radius(p) - 1, 0.0), std::max(std::abs(p.z) - 5, 0.0)) - 0.5;
  };
  EXPECT_LT(shaft.Worst(distance), 5e-4);
  EXPECT_EQ(shaft.Worst([&](const Vec3& p) { return Radius(p) < 0.999 ? distance(p) : 0; }), 0);
  EXPECT_LT(shaft.Gap(), 1e-13);
}

TEST(SmoothingTest, AConeKeepsItsTip) {
  const Lifted cone(Check(Revolved({{0, 0, 0}, {1, 0, 0}, {0, 2, 0}}, 24)), kAngle);
  EXPECT_LT(cone.Worst([](const Vec3& p) { return p.z == 0 ? 0 : Radius(p) + p.z / 2 - 1; }), 2e-3);
}

TEST(SmoothingTest, AHoleDoesNotFoldTheSliversBesideIt) {
  constexpr int32_t kSteps = 12;
  SurfaceMesh ring = Revolved({{1, 0, 0}, {2, 0, 0}}, kSteps);
  // Each inner edge has a triangle with an angle of 8°, and the circle would leave it at 15°.
  for (int32_t i = 0; i < kSteps; ++i) {
    const double direction = 2 * pi * i / kSteps + (105 - 8) * pi / 180;
    ring.vertices[kSteps + (i + 1) % kSteps] =
        ring.vertices[i] + 1.5 * Vec3{std::cos(direction), std::sin(direction), 0};
  }
  const Lifted plate(Check(ring), kAngle);
  EXPECT_EQ(plate.CurvedCount(), 2 * kSteps);
  EXPECT_EQ(plate.Folds(), 0);
  EXPECT_LT(plate.Gap(), 1e-14);
}

TEST(SmoothingTest, AnOpenCapIsRoundUpToItsRim) {
  const Lifted dome(Check(Where(MakeSphere(6), [](const Vec3& p) { return p.z > 0; })), kAngle);
  EXPECT_LT(dome.Worst(OffUnitSphere), 5e-4);
}

TEST(SmoothingTest, AnOctantContinuesThroughItsMirrors) {
  SurfaceMesh egg = MakeSphere(6);
  for (Vec3& vertex : egg.vertices) vertex = {1.3 * vertex.x, vertex.y + 2, 0.9 * vertex.z};
  const std::vector<Plane> planes = {{0, 0}, {1, 2}, {2, 0}};
  const Lifted whole(Check(egg), kAngle);
  const Lifted octant(
      Check(Where(egg, [](const Vec3& p) { return p.x > 0 && p.y > 2 && p.z > 0; })), kAngle,
      planes);
  ASSERT_EQ(octant.size(), 36);
  for (int32_t i = 0; i < octant.size(); ++i) {
    for (const auto& [u, v] : {std::pair{0.25, 0.0}, {0.0, 0.25}, {0.25, 0.75}, {0.2, 0.3}}) {
      const Vec3 flat = octant.Flat(i, u, v);
      const Vec3 point = octant.At(i, u, v);
      EXPECT_LT(Norm(point - whole.surface().Lift(i, flat)), 1e-14);
      for (const Plane& plane : planes) EXPECT_EQ(plane.Holds(point), plane.Holds(flat));
    }
  }
}

TEST(SmoothingTest, TrianglesWithoutAreaDoNoHarm) {
  const Lifted ball(Check(WithSlivers(MakeSphere(6), 0)), kAngle);
  const Lifted facets(Check(MakeSphere(6)));
  EXPECT_GT(ball.CurvedCount(), 200);
  EXPECT_LE(ball.Worst(OffUnitSphere), 1.2 * facets.Worst(OffUnitSphere));
  EXPECT_LT(ball.Gap(), 1e-13);
}

}  // namespace
}  // namespace h2bem
