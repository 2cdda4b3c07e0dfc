#include "engine/mesh/box_tree.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "engine/base/threads.h"

namespace h2bem {

BoxTree::BoxTree(std::vector<Item> items) : items_(std::move(items)) {
  constexpr size_t kLeafSize = 8;
  const auto leaves =
      static_cast<int64_t>(std::bit_ceil((items_.size() + kLeafSize - 1) / kLeafSize));
  first_leaf_ = leaves - 1;
  nodes_.resize(first_leaf_ + leaves);
  nodes_.front().end = items_.size();
  for (int64_t width = 1; width <= leaves; width *= 2) {
    ParallelForRanges(width, 1 + width / 256, [&](int64_t begin, int64_t end) {
      for (int64_t i = begin; i < end; ++i) Split(width - 1 + i);
    });
  }
}

// Splits a node at the median of its items' centres, along their longest extent.
void BoxTree::Split(int64_t index) {
  Node& node = nodes_[index];
  Box centers;
  for (const Item& item : ItemsOf(node)) {
    node.box.Include(item.box);
    centers.Include(item.box.center());
  }
  if (index >= first_leaf_) return;
  const Vec3 sides = centers.extent();
  int axis = sides.x >= sides.y ? 0 : 1;
  if (sides.z > sides[axis]) axis = 2;
  const size_t middle = (node.begin + node.end) / 2;
  Item* items = items_.data();
  std::ranges::nth_element(
      items + node.begin, items + middle, items + node.end, {},
      [axis](const Item& item) { return item.box.low[axis] + item.box.high[axis]; });
  nodes_[2 * index + 1] = {{}, node.begin, middle};
  nodes_[2 * index + 2] = {{}, middle, node.end};
}

}  // namespace h2bem
