#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/space/function_space.h"

namespace h2bem {
namespace {

using testing::ElementsAre;

// A square of four triangles around vertex 4, and a triangle without area.
SurfaceMesh Square() {
  return {{{0, 0, 0}, {2, 0, 0}, {2, 3, 0}, {0, 3, 0}, {1, 1, 0}, {1, 0, 0}},
          {{0, 1, 4}, {1, 2, 4}, {2, 3, 4}, {3, 0, 4}, {0, 5, 1}}};
}

std::vector<double> Integrals(SpaceKind kind) {
  const FunctionSpace space(kind, Square());
  std::vector<double> integrals(space.size());
  for (int64_t i = 0; i < space.size(); ++i) integrals[i] = 3 * space.integral(i);
  return integrals;
}

TEST(FunctionSpaceTest, KeepsTheNumberingAndLeavesOutWhatHasNoArea) {
  using testing::DoubleEq;
  using testing::Pointwise;
  EXPECT_THAT(Integrals(SpaceKind::kP0), Pointwise(DoubleEq(), {3.0, 4.5, 6.0, 4.5, 0.0}));
  EXPECT_THAT(Integrals(SpaceKind::kP1), Pointwise(DoubleEq(), {2.5, 2.5, 3.5, 3.5, 6.0, 0.0}));
  EXPECT_THAT(Integrals(SpaceKind::kP1ZeroRim),
              Pointwise(DoubleEq(), {0.0, 0.0, 0.0, 0.0, 6.0, 0.0}));
}

TEST(FunctionSpaceTest, ASupportNamesItsCorners) {
  const FunctionSpace space(SpaceKind::kP1, Square());
  EXPECT_THAT(space.support(1),
              ElementsAre(testing::FieldsAre(0, 0b010), testing::FieldsAre(1, 0b001)));
}

TEST(FunctionSpaceTest, FindsLooseEndsOnRimsAndAtFlippedTriangles) {
  const auto loose = [](SpaceKind kind, const SurfaceMesh& mesh) {
    return FindLooseEnds(FunctionSpace(kind, mesh), mesh);
  };
  EXPECT_THAT(loose(SpaceKind::kP1, Square()), ElementsAre(true, true, true, true, false, false));
  EXPECT_THAT(loose(SpaceKind::kP1ZeroRim, Square()), testing::Each(false));
  SurfaceMesh sphere = MakeSphere(2);
  EXPECT_THAT(loose(SpaceKind::kP1, sphere), testing::Each(false));
  std::swap(sphere.triangles[0][0], sphere.triangles[0][1]);
  EXPECT_THAT(loose(SpaceKind::kP1, sphere), testing::Contains(true).Times(3));
}

}  // namespace
}  // namespace h2bem
