#ifndef ENGINE_MESH_BOX_TREE_H_
#define ENGINE_MESH_BOX_TREE_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "engine/base/box.h"

namespace h2bem {

inline bool Overlap(const Box& a, const Box& b) {
  // One comparison is easier to predict than six.
  const auto gap = [&](int axis) {
    return std::max(a.low[axis] - b.high[axis], b.low[axis] - a.high[axis]);
  };
  const double in_plane = std::max(gap(0), gap(1));
  return std::max(in_plane, gap(2)) <= 0;
}

// Finds the boxes that overlap, in a balanced hierarchy of them. Thread-safe once it is built.
class BoxTree {
 public:
  struct Item {
    Box box;
    int64_t index;
  };

  // Without items, it has one empty leaf, which overlaps nothing.
  explicit BoxTree(std::vector<Item> items);

  // A leaf has a few items that lie close together.
  int64_t leaf_count() const { return std::ssize(nodes_) - first_leaf_; }
  std::span<const Item> leaf(int64_t index) const { return ItemsOf(nodes_[first_leaf_ + index]); }
  const Box& leaf_box(int64_t index) const { return nodes_[first_leaf_ + index].box; }

  // Calls visit(other leaf) for the leaves that overlap this one, itself included, until that
  // returns false. Returns whether it never did.
  template <class Visit>
  bool ForEachNearLeaf(int64_t leaf, const Visit& visit) const {
    return Search(0, leaf_box(leaf), visit);
  }

  // Calls visit(index, other index) for each item of a leaf and each other that overlaps it. Where
  // very many lie at one place, it leaves some out, so that its time stays bounded.
  template <class Visit>
  void ForEachOverlapOfLeaf(int64_t own, const Visit& visit) const {
    constexpr int kMostNearLeaves = 1000;
    int leaves_left = kMostNearLeaves;
    ForEachNearLeaf(own, [&](int64_t near) {
      for (const Item& item : leaf(own)) {
        for (const Item& other : leaf(near)) {
          if (&item != &other && Overlap(item.box, other.box)) visit(item.index, other.index);
        }
      }
      return --leaves_left > 0;
    });
  }

  // Does so for all leaves, which gives each pair in both orders.
  template <class Visit>
  void ForEachOverlap(const Visit& visit) const {
    for (int64_t own = 0; own < leaf_count(); ++own) ForEachOverlapOfLeaf(own, visit);
  }

  // Calls visit(item) for the items whose boxes pass. A box must pass if one within it does.
  template <class Passes, class Visit>
  void ForEachPassing(const Passes& passes, const Visit& visit, int64_t node = 0) const {
    if (nodes_[node].box.empty() || !passes(nodes_[node].box)) return;
    if (node < first_leaf_) {
      for (const int64_t child : {2 * node + 1, 2 * node + 2}) ForEachPassing(passes, visit, child);
      return;
    }
    for (const Item& item : ItemsOf(nodes_[node])) {
      if (passes(item.box)) visit(item);
    }
  }

 private:
  struct Node {
    Box box;
    size_t begin = 0;
    size_t end = 0;
  };

  std::span<const Item> ItemsOf(const Node& node) const {
    return {items_.data() + node.begin, items_.data() + node.end};
  }

  template <class Visit>
  bool Search(int64_t node, const Box& box, const Visit& visit) const {
    if (!Overlap(nodes_[node].box, box)) return true;
    if (node >= first_leaf_) return visit(node - first_leaf_);
    return Search(2 * node + 1, box, visit) && Search(2 * node + 2, box, visit);
  }

  void Split(int64_t index);

  std::vector<Item> items_;
  std::vector<Node> nodes_;  // Node i has the children 2 i + 1 and 2 i + 2.
  int64_t first_leaf_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_BOX_TREE_H_
