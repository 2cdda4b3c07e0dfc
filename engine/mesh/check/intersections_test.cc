#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "engine/testing/check_test_support.h"
#include "engine/testing/each_target.h"

namespace h2bem {
namespace {

int64_t Intersecting(const SurfaceMesh& mesh) {
  return CountOf(FindingKind::kIntersectingTriangles, Check(mesh));
}

// Whether it meets the triangle (0, 0, 0), (4, 0, 0), (0, 4, 0), wherever the two are put.
bool Meets(const Vec3& a, const Vec3& b, const Vec3& c) {
  SurfaceMesh mesh = {{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}, a, b, c}, {{0, 1, 2}, {3, 4, 5}}};
  const int64_t count = Intersecting(mesh);
  ForEachTarget([&] { EXPECT_EQ(Intersecting(mesh), count); });
  for (Vec3& p : mesh.vertices)
    p = 1e-9 * Vec3{0.6 * p.x - 0.8 * p.z + 5, p.y, 0.8 * p.x + 0.6 * p.z};
  EXPECT_EQ(Intersecting(mesh), count);
  return count == 2;
}

TEST(IntersectionsTest, FindsCrossingOverlappingAndStanding) {
  EXPECT_TRUE(Meets({1, 1, -1}, {1, 1, 1}, {9, 9, 0}));
  EXPECT_TRUE(Meets({0, 0, 0}, {1, 1, 1}, {1, 1, -1}));  // They share a vertex.
  EXPECT_TRUE(Meets({0, 0, 0}, {4, 0, 0}, {3, 3, 0}));   // It is folded over a common edge.
  EXPECT_TRUE(Meets({1, 1, 0}, {2, 1, 0}, {1, 2, 0}));   // It lies within the other.
  EXPECT_TRUE(Meets({1, 1, 0}, {2, 1, 0}, {1, 1, 1}));   // It stands on the other.
}

TEST(IntersectionsTest, NeighboursAndNarrowGapsAreNone) {
  EXPECT_FALSE(Meets({0, 0, 0}, {4, 0, 0}, {0, -1, 0}));
  EXPECT_FALSE(Meets({0, 0, 0}, {4, 0, 0}, {1, 3, 1e-5}));  // An acute wedge.
  EXPECT_FALSE(Meets({0, 0, 0}, {-1, -1, 1}, {-1, -1, -1}));
  EXPECT_FALSE(Meets({1, 1e-7, 0}, {2, 0, 0}, {1, -1, 0}));  // A hanging vertex.
  EXPECT_FALSE(Meets({1, 1, 1e-10}, {2, 1, 1e-10}, {1, 2, 1e-10}));
  EXPECT_FALSE(Meets({3, 3, -1}, {3, 3, 1}, {9, 9, 0}));
}

TEST(IntersectionsTest, TheTreeFindsWhatAllPairsWould) {
  const SurfaceMesh mesh = Ball({}, 1, 3) + Ball({0.9, 0.3, 0.1}, 0.7, 2);
  std::vector<bool> intersects(mesh.triangles.size());
  for (size_t i = 0; i < 72; ++i) {
    for (size_t j = 72; j < mesh.triangles.size(); ++j) {
      if (Intersecting({mesh.vertices, {mesh.triangles[i], mesh.triangles[j]}}) == 0) continue;
      intersects[i] = intersects[j] = true;
    }
  }
  EXPECT_GT(Intersecting(mesh), 10);
  EXPECT_EQ(Intersecting(mesh), std::ranges::count(intersects, true));
  EXPECT_EQ(Intersecting(Ball({1e6, 0, 0}, 1, 20) + Ball({1e6, 0, 0}, 1 + 1e-6, 20)), 0);
}

TEST(IntersectionsTest, SaysSoIfItGivesUpOnAHugeFan) {
  constexpr int kNeedles = 17'000;
  SurfaceMesh fan = {{{0, 0, 0}}, {}};
  for (int i = 0; i < kNeedles; ++i) {
    const double angle = 2 * std::numbers::pi * i / kNeedles;
    fan.vertices.push_back({std::cos(angle), std::sin(angle), 0});
    fan.triangles.push_back({0, 1 + i, 1 + (i + 1) % kNeedles});
  }
  const CheckedMesh checked = Check(fan);
  EXPECT_EQ(CountOf(FindingKind::kUnsearchedTriangles, checked), kNeedles);
  EXPECT_EQ(CountOf(FindingKind::kIntersectingTriangles, checked), 0);
}

}  // namespace
}  // namespace h2bem
