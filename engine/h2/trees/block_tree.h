// The leaves of the block tree: a partition of the matrix into far and near blocks.

#ifndef ENGINE_H2_TREES_BLOCK_TREE_H_
#define ENGINE_H2_TREES_BLOCK_TREE_H_

#include <cstdint>
#include <functional>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/box.h"
#include "engine/base/progress.h"
#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {

// The condition under which two clusters are far from each other.
struct Admissibility {
  double eta = 2;
  double delta = 1;
  double max_diameter = Box::kInfinity;  // No larger cluster is given a basis.

  // A cluster's basis holds outside its Green box ω, which is its box enlarged by this margin.
  double Margin(const Box& box) const { return delta * box.diameter() / 2; }

  // max(diam a, diam b) <= η dist(a, b), and each lies outside the other's Green box.
  bool Holds(const Box& a, const Box& b) const;
};

struct BlockTree {
  // The column clusters of one row cluster's blocks, in preorder. Those of near blocks are leaves.
  struct Row {
    std::vector<int32_t> far;
    std::vector<int32_t> near;
  };

  std::vector<Row> rows;  // One for each row cluster.
  // A symmetric tree lists only the blocks on and below the diagonal.
  bool is_symmetric = false;
};

// What may become of the block of two clusters.
enum class BlockRule : std::uint8_t {
  kAny,
  kNotFar,
  kLeftOut,  // Plane waves carry all of it.
};
using BlockRules = std::function<BlockRule(int32_t row_cluster, int32_t column_cluster)>;

// A symmetric block tree needs `rows` and `columns` to be the same. Fails with CANCELLED, or with
// RESOURCE_EXHAUSTED as soon as the near blocks have more than `max_near_entries`.
absl::StatusOr<BlockTree> BuildBlockTree(const ClusterTree& rows, const ClusterTree& columns,
                                         bool is_symmetric, const Admissibility& admissibility,
                                         int64_t max_near_entries, const Progress& progress,
                                         const BlockRules& rules = nullptr);

// These mark the clusters that need a basis, because they or an ancestor are in a far block.
std::vector<bool> RowsWithBasis(const BlockTree& blocks, const ClusterTree& rows);
std::vector<bool> ColumnsWithBasis(const BlockTree& blocks, const ClusterTree& columns);

}  // namespace h2bem

#endif  // ENGINE_H2_TREES_BLOCK_TREE_H_
