#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <vector>

#include "engine/h2/trees/block_tree.h"
#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {
namespace {

constexpr int64_t kNoLimit = int64_t{1} << 60;

// Small boxes that crowd toward the origin.
std::vector<Box> GradedBoxes(int count, unsigned seed) {
  std::mt19937 engine(seed);
  std::uniform_real_distribution<double> uniform(0, 1);
  std::vector<Box> boxes;
  for (int i = 0; i < count; ++i) {
    const double scale = std::pow(uniform(engine), 4);
    const Vec3 center = scale * Vec3{uniform(engine), uniform(engine), 0.1 * uniform(engine)};
    boxes.push_back(Box{center, center}.Enlarged(0.01 * scale));
  }
  return boxes;
}

TEST(ClusterTreeTest, NestsBoxesAndPartitionsTheUnknowns) {
  std::vector<Box> supports = GradedBoxes(1500, 1);
  supports[17] = Box();
  const ClusterTree tree = BuildClusterTree(supports, 10, Progress());
  std::vector<int32_t> all(supports.size());
  std::iota(all.begin(), all.end(), 0);
  EXPECT_TRUE(std::ranges::is_permutation(tree.permutation, all));
  EXPECT_EQ(tree.permutation.back(), 17);
  EXPECT_EQ(tree.clusters[0].size(), 1499);
  for (const Cluster& cluster : tree.clusters) {
    Box box;
    for (int64_t i = cluster.begin; i < cluster.end; ++i)
      box.Include(supports[tree.permutation[i]]);
    EXPECT_TRUE(box.low == cluster.box.low && box.high == cluster.box.high);
    ASSERT_EQ(cluster.is_leaf(), cluster.size() <= 10);
    if (cluster.is_leaf()) continue;
    EXPECT_EQ(tree.clusters[cluster.children[0]].begin, cluster.begin);
    EXPECT_EQ(tree.clusters[cluster.children[0]].end, tree.clusters[cluster.children[1]].begin);
    EXPECT_EQ(tree.clusters[cluster.children[1]].end, cluster.end);
  }
}

TEST(ClusterTreeTest, SplitsBoxesThatCoincide) {
  const std::vector<Box> supports(100, Box{{0, 0, 0}, {1, 1, 1}});
  for (const Cluster& cluster : BuildClusterTree(supports, 4, Progress()).clusters) {
    EXPECT_TRUE(!cluster.is_leaf() || (cluster.size() >= 1 && cluster.size() <= 4));
  }
}

void ExpectPartition(const ClusterTree& rows, const ClusterTree& columns, bool is_symmetric) {
  const Admissibility admissibility = {.eta = 5, .delta = 1.5};
  const BlockTree tree =
      BuildBlockTree(rows, columns, is_symmetric, admissibility, kNoLimit, Progress()).value();
  const size_t width = columns.permutation.size();
  std::vector<int> covered(rows.permutation.size() * width);
  int far_blocks = 0;
  for (size_t index = 0; index < tree.rows.size(); ++index) {
    const Cluster& t = rows.clusters[index];
    const auto cover = [&](const Cluster& s) {
      for (int64_t i = t.begin; i < t.end; ++i) {
        for (int64_t j = s.begin; j < s.end; ++j) {
          ++covered[i * width + j];
          if (is_symmetric && &s != &t) ++covered[j * width + i];
        }
      }
    };
    for (const int32_t column : tree.rows[index].near) cover(columns.clusters[column]);
    for (const int32_t column : tree.rows[index].far) {
      const Cluster& s = columns.clusters[column];
      cover(s);
      ++far_blocks;
      EXPECT_GT(Norm(Gaps(t.box.Enlarged(admissibility.Margin(t.box)), s.box)), 0);
      EXPECT_GT(Norm(Gaps(s.box.Enlarged(admissibility.Margin(s.box)), t.box)), 0);
    }
  }
  EXPECT_EQ(std::ranges::count(covered, 1), std::ssize(covered));
  EXPECT_GT(far_blocks, 100);
}

TEST(BlockTreeTest, CoversEachEntryOnceAndKeepsOutOfGreenBoxes) {
  const ClusterTree rows = BuildClusterTree(GradedBoxes(600, 2), 8, Progress());
  ExpectPartition(rows, rows, /*is_symmetric=*/true);
  ExpectPartition(rows, BuildClusterTree(GradedBoxes(350, 3), 5, Progress()), false);
}

TEST(BlockTreeTest, StopsWhenTheNearFieldCannotFit) {
  const ClusterTree tree = BuildClusterTree(GradedBoxes(600, 2), 8, Progress());
  EXPECT_EQ(BuildBlockTree(tree, tree, true, Admissibility(), 1000, Progress()).status().code(),
            absl::StatusCode::kResourceExhausted);
}

}  // namespace
}  // namespace h2bem
