// A binary tree of sets of unknowns, made by bisecting their bounding boxes.

#ifndef ENGINE_H2_TREES_CLUSTER_TREE_H_
#define ENGINE_H2_TREES_CLUSTER_TREE_H_

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "engine/base/box.h"
#include "engine/base/progress.h"

namespace h2bem {

struct Cluster {
  // Its unknowns have the positions [begin, end) in cluster order.
  int64_t begin = 0;
  int64_t end = 0;
  // Both are 0 in a leaf: the root is nobody's child.
  std::array<int32_t, 2> children = {0, 0};
  // The box contains the supports of its unknowns.
  Box box;
  bool stays_near = false;  // It has an unknown that must be in no far block.

  int64_t size() const { return end - begin; }
  bool is_leaf() const { return children[0] == 0; }
};

struct ClusterTree {
  // The clusters are in preorder, so the root is first and every subtree is contiguous.
  std::vector<Cluster> clusters;
  // The user's number of the unknown at each position. Unknowns without support come last, past
  // the root's end: their rows and columns are zero.
  std::vector<int32_t> permutation;
};

// `supports` has a box for each unknown, an empty one where it has no support. No leaf has more
// than `leaf_size` unknowns, unless `progress` is cancelled. `stays_near` is empty, or marks
// unknowns that get a subtree of their own. `cells` is empty, or has a place for each unknown. The
// others that share a place then form a cluster.
ClusterTree BuildClusterTree(std::span<const Box> supports, int leaf_size, const Progress& progress,
                             const std::vector<bool>& stays_near = {},
                             std::span<const Vec3> cells = {});

// The leaves, then the clusters whose children are all leaves, and so on up to the root.
std::vector<std::vector<int32_t>> ClustersByHeight(const ClusterTree& tree);

// Calls visit(cluster) for every cluster, after it has returned for the cluster's children.
// Large subtrees run in parallel.
void VisitUpward(const ClusterTree& tree, absl::FunctionRef<void(int32_t)> visit);

// Like VisitUpward, but a cluster comes before its children.
void VisitDownward(const ClusterTree& tree, absl::FunctionRef<void(int32_t)> visit);

}  // namespace h2bem

#endif  // ENGINE_H2_TREES_CLUSTER_TREE_H_
