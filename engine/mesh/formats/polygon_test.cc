#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <random>

#include "absl/strings/str_format.h"
#include "engine/testing/reader_test_support.h"

namespace h2bem {
namespace {

using Outline = std::vector<std::array<double, 2>>;

// One polygon, in a tilted plane whose shadow along z is the outline.
std::string OffWith(const Outline& outline, double scale = 1) {
  std::string text = absl::StrFormat("OFF\n%d 1 0\n", outline.size());
  for (const auto& [x, y] : outline) {
    text += absl::StrFormat("%.17g %.17g %.17g\n", scale * x, scale * y, scale * (x - 2 * y));
  }
  text += std::to_string(outline.size());
  for (size_t i = 0; i < outline.size(); ++i) text += " " + std::to_string(i);
  return text;
}

// Overlapping or overhanging triangles would have too much area between them.
void ExpectExactCover(Outline outline) {
  double area = 0;
  for (size_t i = 0; i < outline.size(); ++i) {
    const auto& next = outline[(i + 1) % outline.size()];
    area += outline[i][0] * next[1] - outline[i][1] * next[0];
  }
  for (size_t start = 0; start < outline.size(); ++start) {
    std::ranges::rotate(outline, outline.begin() + 1);
    const SurfaceMesh mesh = Read(OffWith(outline)).surface;
    EXPECT_EQ(mesh.triangles.size(), outline.size() - 2);
    double covered = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
      covered += std::abs(
          Cross(mesh.vertices[b] - mesh.vertices[a], mesh.vertices[c] - mesh.vertices[a]).z);
    }
    EXPECT_NEAR(covered, area, 1e-12 * area) << OffWith(outline);
  }
}

TEST(PolygonTest, SplitsAConvexOneAsAFan) {
  EXPECT_EQ(Read(OffWith({{0, 0}, {2, 0}, {3, 1}, {1, 2}, {-1, 1}})).surface.triangles,
            (Triangles{{0, 1, 2}, {0, 2, 3}, {0, 3, 4}}));
}

TEST(PolygonTest, KeepsTheFanOfAQuadWithARepeatedCorner) {
  EXPECT_EQ(Read(OffWith({{0, 0}, {1, 0}, {0, 1}, {0, 1}})).surface.triangles,
            (Triangles{{0, 1, 2}, {0, 2, 3}}));
}

TEST(PolygonTest, SplitsADartAlongItsInnerDiagonalAndSaysSo) {
  for (const double scale : {1e-200, 1.0, 1e200}) {
    const MeshFile file = Read(OffWith({{0, 0}, {2, 1}, {4, 0}, {2, 3}}, scale));
    EXPECT_EQ(file.surface.triangles, (Triangles{{1, 2, 3}, {1, 3, 0}}));
    ASSERT_EQ(file.notices.size(), 2);
    EXPECT_TRUE(file.notices[1].starts_with("Split 1 non-convex polygon"));
  }
}

TEST(PolygonTest, CoversACombWithStraightCorners) {
  ExpectExactCover(
      {{0, 0}, {1, 0}, {2, 0}, {3, 0}, {3, 2}, {2, 2}, {2, 1}, {1, 1}, {1, 2}, {0, 2}, {0, 1}});
}

TEST(PolygonTest, CoversAFrameThatIsBridgedToItsHole) {
  ExpectExactCover(
      {{0, 0}, {3, 0}, {3, 3}, {0, 3}, {0, 0}, {1, 1}, {1, 2}, {2, 2}, {2, 1}, {1, 1}});
}

TEST(PolygonTest, CoversRandomStars) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): a test must repeat.
  std::uniform_real_distribution<double> radii(0.05, 1);
  for (int corners = 4; corners < 30; ++corners) {
    Outline outline;
    for (int i = 0; i < corners; ++i) {
      const double radius = radii(random);
      const double angle = 2 * std::numbers::pi * i / corners;
      outline.push_back({radius * std::cos(angle), radius * std::sin(angle)});
    }
    ExpectExactCover(outline);
  }
}

TEST(PolygonTest, RefusesCrossingEdges) {
  ExpectRefusal(OffWith({{0, 0}, {1, 0}, {0, 1}, {1, 1}}), "line 7: the polygon's edges cross");
  ExpectRefusal(OffWith({{0, 0}, {3, 0}, {0, 1}, {1, 1}}), "line 7: the polygon's edges cross");
  ExpectRefusal(OffWith({{0, 0}, {2, 0}, {-1, 2}, {-1, -2}, {3, 1}, {1, 3}}),
                "line 9: the polygon's edges cross");
}

}  // namespace
}  // namespace h2bem
