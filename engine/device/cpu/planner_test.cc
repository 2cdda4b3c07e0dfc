#include "engine/device/cpu/planner.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>
#include <vector>

#include "engine/quadrature/regular/expansion.h"
#include "engine/testing/random_pairs.h"

namespace h2bem {
namespace {

constexpr int kRows = 12;

// Rows near the origin and columns near `distance`, of mixed sizes, on a paraboloid.
std::vector<TriangleShape> TwoClusters(double distance, double curvature) {
  RandomPairs random(5);
  std::vector<TriangleShape> shapes;
  for (int i = 0; i < kRows + kTileColumns; ++i) {
    const double x = random.Uniform(-3, 3) + (i < kRows ? 0 : distance);
    const double y = random.Uniform(-3, 3);
    const double size = random.Uniform(0.2, 1);
    const auto at = [&](double u, double v) { return Vec3{u, v, curvature * (u * u + v * v)}; };
    shapes.push_back(MakeShape(at(x, y), at(x + size, y), at(x, y + size)));
  }
  return shapes;
}

Package OneTile() {
  Package package;
  package.triangles.resize(kRows + kTileColumns);
  std::iota(package.triangles.begin(), package.triangles.end(), 0);
  package.tiles.push_back({0, kRows, kRows, kTileColumns, {}, kTileColumns});
  return package;
}

TEST(PlannerTest, GivesEveryPairAtLeastTheLevelThatItNeeds) {
  for (const Kernel& kernel :
       {Kernel{Layer::kSingle, 0}, {Layer::kDouble, 0}, {Layer::kDouble, 0.2}}) {
    for (const double curvature : {0.0, 1e-3, 0.05}) {
      for (int step = 0; step < 20; ++step) {
        const std::vector<TriangleShape> shapes = TwoClusters(3 * std::pow(1.25, step), curvature);
        const Integrand integrand = {kernel, shapes, 1, Precision::kSingle, 1e-4};
        Package package = OneTile();
        std::vector<int> levels(size_t{kRows} * kTileColumns, -1);
        for (const ClosePairList& list : PlanPackage(integrand, package, Progress())) {
          for (const ClosePair& pair : list.pairs) levels[pair.target.offset] = list.level;
        }
        // This allows a little more error than the planner does, to cover its rounding.
        const RuleChoice choice(kernel, 1.01e-4, Precision::kSingle);
        for (size_t k = 0; k < levels.size(); ++k) {
          const TrianglePair<double> pair =
              Localize(shapes[k / kTileColumns], shapes[kRows + k % kTileColumns], {});
          ASSERT_GE(levels[k] < 0 ? package.tiles[0].level : levels[k],
                    choice.Level(pair, Adjacency::kDisjoint))
              << "curvature " << curvature << ", step " << step << ", pair " << k;
        }
      }
    }
  }
}

TEST(PlannerTest, ExpandsOnlyWhereThatIsCheapestAndAllowed) {
  const std::vector<TriangleShape> shapes = TwoClusters(15, 0);
  const auto expands = [](const Integrand& integrand) {
    Package package = OneTile();
    PlanPackage(integrand, package, Progress());
    return package.tiles[0].is_expanded;
  };
  const Kernel waves = {Layer::kSingle, 0.1};
  EXPECT_TRUE(expands({waves, shapes, 1, Precision::kSingle, 1e-4}));
  EXPECT_FALSE(expands({{}, shapes, 1, Precision::kSingle, 1e-4}));
  EXPECT_FALSE(expands({waves, shapes, 1, Precision::kSingle, 1e-4, {kExpandedLevel, {}}}));
  EXPECT_FALSE(expands({waves, shapes, 1, Precision::kSingle, 1e-6, {}, Term::kSingleLayer}));
  EXPECT_TRUE(expands({waves, shapes, 1, Precision::kSingle, 1e-3, {}, Term::kSingleLayer, true}));
  EXPECT_FALSE(
      expands({waves, shapes, 1, Precision::kSingle, 1e-3, {}, Term::kHypersingular, true}));
}

}  // namespace
}  // namespace h2bem
