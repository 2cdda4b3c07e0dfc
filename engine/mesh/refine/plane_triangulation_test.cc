#include "engine/mesh/refine/plane_triangulation.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <random>
#include <set>
#include <string>
#include <utility>
#include <vector>

namespace h2bem {
namespace {

struct PlaneDrawing {
  std::vector<PlanePoint> points;
  std::vector<std::array<int32_t, 2>> segments;

  int32_t Index(const PlanePoint& p) {
    const auto index = static_cast<int32_t>(std::ranges::find(points, p) - points.begin());
    if (std::cmp_equal(index, points.size())) points.push_back(p);
    return index;
  }

  PlaneDrawing& Line(PlanePoint a, PlanePoint b, int pieces = 1) {
    const auto at = [&](double i) {
      return Index({std::lerp(a[0], b[0], i / pieces), std::lerp(a[1], b[1], i / pieces)});
    };
    for (int i = 0; i < pieces; ++i) segments.push_back({at(i), at(i + 1)});
    return *this;
  }

  PlaneDrawing& Loop(const std::vector<PlanePoint>& corners, int pieces = 1) {
    for (size_t i = 0; i < corners.size(); ++i) {
      Line(corners[i], corners[(i + 1) % corners.size()], pieces);
    }
    return *this;
  }

  PlaneDrawing& Square(double x, double y, double side, int pieces = 1) {
    return Loop({{x, y}, {x + side, y}, {x + side, y + side}, {x, y + side}}, pieces);
  }

  PlaneDrawing& Circle(double radius, int count) {
    std::vector<PlanePoint> corners(count);
    for (int i = 0; i < count; ++i) {
      const double angle = 2 * std::numbers::pi * i / count;
      corners[i] = {radius * std::cos(angle), radius * std::sin(angle)};
    }
    return Loop(corners);
  }
};

double RegularPolygonArea(double radius, int count) {
  return radius * radius * count * std::sin(2 * std::numbers::pi / count) / 2;
}

struct FillingMeasures {
  size_t triangles = 0;
  double least_degrees = 180;
  double longest_edge = 0;
};

// Checks conformity, the segments and the cells' areas, which are given in ascending order.
FillingMeasures CheckFilling(const PlaneDrawing& drawing, const std::vector<double>& areas,
                             double tolerance = 1e-10) {
  const auto result = TriangulateCells(drawing.points, drawing.segments);
  EXPECT_TRUE(result.ok()) << result.status();
  if (!result.ok()) return {};
  EXPECT_TRUE(std::equal(drawing.points.begin(), drawing.points.end(), result->points.begin()));
  const auto at = [&](int32_t i) {
    return std::complex(result->points[i][0], result->points[i][1]);
  };
  FillingMeasures measures = {.triangles = result->triangles.size()};
  std::vector<double> found(areas.size());
  std::set<std::array<int32_t, 2>> edges;
  for (size_t t = 0; t < measures.triangles; ++t) {
    Triangle corners = result->triangles[t];
    for (int i = 0; i < 3; ++i) {
      const auto [a, b, c] = corners;
      EXPECT_TRUE(edges.insert({a, b}).second);
      const std::complex<double> turn = std::conj(at(b) - at(a)) * (at(c) - at(a));
      found.at(result->cells.at(t)) += turn.imag() / 6;
      measures.least_degrees =
          std::min(measures.least_degrees, std::arg(turn) * 180 / std::numbers::pi);
      measures.longest_edge = std::max(measures.longest_edge, std::abs(at(b) - at(a)));
      corners = {b, c, a};
    }
  }
  EXPECT_GT(measures.least_degrees, 0);
  std::ranges::sort(found);
  for (size_t i = 0; i < areas.size(); ++i) EXPECT_NEAR(found[i] / areas[i], 1, tolerance);
  for (const auto& [a, b] : drawing.segments) {
    EXPECT_TRUE(edges.contains({a, b}) || edges.contains({b, a}));
  }
  for (const auto& [a, b] : drawing.segments) edges.insert({{a, b}, {b, a}});
  for (const auto& [a, b] : edges) EXPECT_TRUE(edges.contains({b, a}));
  return measures;
}

std::string FillingRefusal(const PlaneDrawing& drawing) {
  const absl::Status status = TriangulateCells(drawing.points, drawing.segments).status();
  EXPECT_EQ(status.code(), absl::StatusCode::kInvalidArgument);
  return std::string(status.message());
}

TEST(PlaneTriangulationTest, FillsACircleAtTheSizeOfItsSegments) {
  const auto disc = CheckFilling(PlaneDrawing().Circle(1, 100), {RegularPolygonArea(1, 100)});
  EXPECT_NEAR(disc.triangles, 2250, 750);
  EXPECT_GT(disc.least_degrees, 28);
  EXPECT_LT(disc.longest_edge, 1.6 * 0.0628);
}

TEST(PlaneTriangulationTest, GradesAwayFromShortSegments) {
  const auto disc = CheckFilling(PlaneDrawing().Circle(1, 5000), {RegularPolygonArea(1, 5000)});
  EXPECT_LT(disc.triangles, 80000);
  EXPECT_GT(disc.least_degrees, 25);
  EXPECT_LT(disc.longest_edge, 1.6 * std::sqrt(8) / 60);
}

TEST(PlaneTriangulationTest, FillsASquareAtAnyScaleAngleAndOffset) {
  for (const double scale : {1e-6, 1.0, 1e6}) {
    for (const double angle : {0.0, 1e-8, 0.3}) {
      for (const double offset : {0.0, 1e6}) {
        PlaneDrawing drawing = PlaneDrawing().Square(0, 0, 1, 12);
        for (PlanePoint& p : drawing.points) {
          const auto turned = std::polar(scale, angle) * std::complex(p[0], p[1]);
          p = {turned.real() + offset, turned.imag() - offset};
        }
        const auto square = CheckFilling(drawing, {scale * scale}, 1e-10 + 1e-15 * offset / scale);
        EXPECT_NEAR(square.triangles, 370, 80);
        EXPECT_GT(square.least_degrees, 28);
      }
    }
  }
}

TEST(PlaneTriangulationTest, NumbersNestedAndAdjacentCells) {
  PlaneDrawing drawing;
  drawing.Square(-2, -2, 4, 8).Circle(0.5, 60).Square(2, -2, 4, 8).Square(6, 2, 1, 2);
  drawing.Line({3, 0}, {5, 0}, 5).Line({-2, -2}, {-1, -1}, 3);
  drawing.Loop({{8, 0}, {11, 0}, {11, 2}, {10, 2}, {10, 1}, {8, 1}}, 4);
  // No segment uses these, so they may lie anywhere.
  drawing.points.insert(drawing.points.end(), {{-2, -2}, {1e300, 0}});
  const double disc = RegularPolygonArea(0.5, 60);
  EXPECT_GT(CheckFilling(drawing, {disc, 1, 4, 16 - disc, 16}).least_degrees, 25);
}

TEST(PlaneTriangulationTest, KeepsShapesBetweenSegmentsOfUnequalLength) {
  PlaneDrawing drawing;
  drawing.Line({0, 0}, {1, 0}, 20).Line({1, 0}, {1, 1}, 10);
  drawing.Line({1, 1}, {0, 1}, 5).Line({0, 1}, {0, 0}, 10);
  EXPECT_GT(CheckFilling(drawing, {1}).least_degrees, 25);
}

TEST(PlaneTriangulationTest, KeepsRandomSegmentsBetweenThePointsOfAGrid) {
  std::mt19937 random(1);  // NOLINT(bugprone-random-generator-seed): the test must repeat.
  const auto coordinate = [&] { return static_cast<double>(1 + random() % 9); };
  for (int trial = 0; trial < 20; ++trial) {
    PlaneDrawing drawing = PlaneDrawing().Square(0, 0, 10, 1 + trial);
    for (int i = 0; i < 40; ++i) {
      PlaneDrawing more = drawing;
      more.Line({coordinate(), coordinate()}, {coordinate(), coordinate()});
      // Two new points for each segment close no loop.
      if (more.points.size() != drawing.points.size() + 2) continue;
      if (TriangulateCells(more.points, more.segments).ok()) drawing = more;
    }
    EXPECT_GT(drawing.segments.size(), 4 * (1 + trial) + 2);
    CheckFilling(drawing, {100});
  }
}

TEST(PlaneTriangulationTest, FillsNothingOutsideTheLoops) {
  EXPECT_EQ(CheckFilling({}, {}).triangles, 0);
  PlaneDrawing drawing = PlaneDrawing().Line({0, 0}, {-3, 0}, 3).Line({-3, 0}, {-1, 2});
  EXPECT_TRUE(TriangulateCells(drawing.points, drawing.segments)->triangles.empty());
  drawing.Square(0, 0, 1);
  EXPECT_EQ(TriangulateCells(drawing.points, drawing.segments)->triangles.size(), 2);
}

TEST(PlaneTriangulationTest, RefusesWhatIsNoPlanarGraph) {
  EXPECT_EQ(FillingRefusal(PlaneDrawing().Loop({{0, 0}, {2, 4}, {2, 0}, {0, 4}})),
            "two segments cross or touch at (1, 2)");
  EXPECT_EQ(FillingRefusal(PlaneDrawing().Square(0, 0, 2).Line({1, 0}, {1, 1})),
            "two segments cross or touch at (1, 0)");
  EXPECT_TRUE(FillingRefusal(PlaneDrawing().Line({0, 0}, {3, 1}).Line({1, 1.0 / 3}, {1, 1}))
                  .starts_with("two segments cross or touch at (1, 0.333333"));
  EXPECT_EQ(FillingRefusal({{{0, 0}, {1, 2}, {1, 2}}, {{0, 1}, {0, 2}}}),
            "two points coincide at (1, 2)");
  EXPECT_EQ(FillingRefusal({{{0, 0}}, {{0, 1}}}),
            "a segment ends at point 1, which does not exist");
  EXPECT_EQ(FillingRefusal({{{0, 0}, {HUGE_VAL, 0}}, {{0, 1}}}), "a segment ends at (inf, 0)");
}

}  // namespace
}  // namespace h2bem
