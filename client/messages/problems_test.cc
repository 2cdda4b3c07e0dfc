#include "client/messages/problems.h"

#include <cmath>
#include <limits>
#include <set>
#include <vector>

#include "client/base/bytes.h"
#include "client/base/sample_places.h"
#include "client/testing/status.h"
#include "gtest/gtest.h"

namespace h2bem::client {
namespace {

std::vector<Point> SentPoints(const std::vector<Point>& points) {
  const v1::SolveRequest request =
      Must(ToMessage(ProblemSpec{.mesh = "", .answer = {.points = points}}));
  std::vector<Point> sent;
  AppendFromBytes(request.answer().points(), sent);
  return sent;
}

TEST(AnswerTest, SendsAllOfAFewPointsThatAreFinite) {
  const double infinity = std::numeric_limits<double>::infinity();
  EXPECT_EQ(SentPoints({{1, 2, 3}, {0, std::nan(""), 0}, {infinity, 0, 0}, {4, 5, 6}}),
            (std::vector<Point>{{1, 2, 3}, {4, 5, 6}}));
}

// The rows of the last two are as long as a plain stride, or half as long.
TEST(AnswerTest, SpreadsItsSampleOverAGrid) {
  for (const auto& [rows, columns] : {std::pair(25, 25), {100, 100}, {400, 50}, {800, 30}}) {
    std::vector<Point> grid;
    for (int row = 0; row < rows; ++row) {
      for (int column = 0; column < columns; ++column)
        grid.push_back({(row + 0.5) / rows, (column + 0.5) / columns, 0});
    }
    const std::vector<Point> sample = SentPoints(grid);
    EXPECT_EQ(std::set(sample.begin(), sample.end()).size(), kMostSampledPlaces);
    EXPECT_EQ(SentPoints(grid), sample);
    std::vector<int> in_cell(25);
    for (const auto& [x, y, z] : sample)
      ++in_cell[5 * static_cast<int>(5 * x) + static_cast<int>(5 * y)];
    for (const int count : in_cell) EXPECT_NEAR(count, 16, 8) << rows << " x " << columns;
  }
}

TEST(AnswerTest, SendsItsChoicesAndTheOptions) {
  const v1::SolveRequest request = Must(ToMessage(
      ProblemSpec{.mesh = "",
                  .options = {.accuracy = 1e-3, .smooth_angle = 20, .max_refined_triangles = 5000},
                  .answer = {.scattered = true,
                             .gradient = true,
                             .directions = std::vector<Point>(1000, {0, 0, 1}),
                             .total = true}}));
  EXPECT_EQ(request.options().ShortDebugString(),
            "accuracy: 0.001 smooth_angle: 20 max_refined_triangles: 5000");
  EXPECT_TRUE(request.answer().scattered() && request.answer().gradient() &&
              request.answer().total());
  EXPECT_EQ(request.answer().directions().size(), kMostSampledPlaces * sizeof(Point));
}

}  // namespace
}  // namespace h2bem::client
