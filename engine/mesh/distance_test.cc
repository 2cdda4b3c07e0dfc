#include "engine/mesh/distance.h"

#include <gtest/gtest.h>

namespace h2bem {
namespace {

constexpr Corners kFlat = {{{0, 0, 0}, {4, 0, 0}, {0, 4, 0}}};

TEST(DistanceTest, OfAPointToAFaceAnEdgeAndACorner) {
  EXPECT_DOUBLE_EQ(Distance(Vec3{1, 1, -2}, kFlat), 2);
  EXPECT_DOUBLE_EQ(Distance(Vec3{2, -3, 4}, kFlat), 5);
  EXPECT_DOUBLE_EQ(Distance(Vec3{-1, -2, 2}, kFlat), 3);
}

TEST(DistanceTest, OfTrianglesThatFacePierceOrCrossOverAnEdge) {
  EXPECT_DOUBLE_EQ(Distance(kFlat, Corners{{{1, 1, 0.5}, {9, 1, 3}, {1, 9, 3}}}), 0.5);
  EXPECT_NEAR(Distance(kFlat, Corners{{{1, 1, -1}, {1, 1, 1}, {-9, -9, 0}}}), 0, 1e-15);
  EXPECT_DOUBLE_EQ(Distance(kFlat, Corners{{{2, -1, -5}, {2, -1, 5}, {2, -9, 0}}}), 1);
  EXPECT_NEAR(Distance(kFlat, Corners{{{1, -1, 0}, {1, 9, 0}, {1.1, 9, 0}}}), 0, 1e-15);
}

}  // namespace
}  // namespace h2bem
