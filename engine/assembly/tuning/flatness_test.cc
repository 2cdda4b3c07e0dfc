#include "engine/assembly/tuning/flatness.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <vector>

#include "engine/mesh/sphere.h"
#include "engine/testing/test_meshes.h"

namespace h2bem {
namespace {

// The factors of the leaves, in ascending order.
std::vector<float> EpsilonFactors(const SurfaceMesh& mesh) {
  const Progress progress;
  const ScaledSurface surface = ScaleSurface(mesh, progress).value();
  Settings settings;
  settings.leaf_size = 8;
  const AssemblySide side = MakeSide(mesh, surface, SpaceKind::kP0, false, 1, settings, progress);
  const ClusterTree& tree = side.stored->tree;
  const std::vector<float> all = EpsilonFactorsForFlatness(
      BuildBlockTree(tree, tree, false, {}, 1 << 30, progress).value(), surface, side, side);
  std::vector<float> factors;
  for (size_t index = 0; index < tree.clusters.size(); ++index) {
    if (tree.clusters[index].is_leaf()) factors.push_back(all[index]);
  }
  std::ranges::sort(factors);
  return factors;
}

TEST(FlatnessTest, GrowsAsASmoothSurfaceIsRefined) {
  const std::vector<float> coarse = EpsilonFactors(MakeSphere(12));
  const std::vector<float> fine = EpsilonFactors(MakeSphere(24));
  EXPECT_NEAR(fine[fine.size() / 2] / coarse[coarse.size() / 2], 2, 0.3);
}

TEST(FlatnessTest, SparesEdgesAndPlatesThatFaceEachOther) {
  const std::vector<float> cube = EpsilonFactors(MakeBrick({1, 1, 1}, 24));
  EXPECT_EQ(cube.front(), 1);
  EXPECT_GT(cube.back(), 3);
  SurfaceMesh plates = MakeBrick({1, 1, 1e-3}, 8);
  std::erase_if(plates.triangles, [&](const auto& corners) {
    const auto height = [&](int corner) { return plates.vertices[corners[corner]].z; };
    return height(0) != height(1) || height(0) != height(2);
  });
  EXPECT_EQ(EpsilonFactors(plates).back(), 1);
}

}  // namespace
}  // namespace h2bem
