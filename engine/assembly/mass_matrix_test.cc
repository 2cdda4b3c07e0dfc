#include <gmock/gmock.h>

#include <cmath>

#include "engine/assembly/mass_matrix.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {
namespace {

TEST(MassMatrixTest, ProjectsAConstantOntoItselfOnSlivers) {
  const SurfaceMesh mesh = WithSlivers(MakeBrick({1, 2, 3}, 4, 3), 1e-7);
  const MassMatrix mass(mesh, SpaceKind::kP1);
  const MultiVector moments =
      mass.Moments()(MultiVector::FromColumn(std::vector<Scalar>(mesh.triangles.size(), {2, -1})));
  for (const Scalar value : mass.Inverse(3)(moments).Entries(0))
    EXPECT_NEAR(value.real(), 2, 2 * 2.0 / 27);
  for (const Scalar value : mass.Means()(mass.Inverse()(moments)).Entries(0))
    EXPECT_LT(std::abs(value - Scalar(2, -1)), 1e-12);
}

// M = area / 12 · (I + ones).
TEST(MassMatrixTest, InvertsThatOfOneTriangle) {
  const SurfaceMesh mesh = {{{0, 0, 0}, {6, 0, 0}, {0, 4, 0}}, {{0, 1, 2}}};
  const std::vector<Scalar> b = {4, 0, 0};
  const std::vector<Scalar> x =
      MassMatrix(mesh, SpaceKind::kP1).Inverse()(MultiVector::FromColumn(b)).Entries(0);
  EXPECT_LT(std::abs(x[0] - 3.0) + std::abs(x[1] + 1.0) + std::abs(x[2] + 1.0), 1e-12);
}

}  // namespace
}  // namespace h2bem
