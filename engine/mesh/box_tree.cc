#include "engine/mesh/box_tree.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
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

// Splits a node near the median of its items' centres, along their longest extent.
void BoxTree::Split(int64_t index) {
  Node& node = nodes_[index];
  Box centers;
  Vec3 sum = {};
  for (const Item& item : ItemsOf(node)) {
    node.box.Include(item.box);
    centers.Include(item.box.center());
    sum = sum + item.box.center();
  }
  if (index >= first_leaf_) return;
  const Vec3 sides = centers.extent();
  int axis = sides.x >= sides.y ? 0 : 1;
  if (sides.z > sides[axis]) axis = 2;
  const std::span items(items_.data() + node.begin, node.end - node.begin);
  const auto place = [axis](const Item& item) { return item.box.low[axis] + item.box.high[axis]; };
  // The mean is mostly as good, and takes one pass.
  const double mean = 2 * sum[axis] / static_cast<double>(items.size());
  int64_t cut =
      std::ranges::partition(items, [&](const Item& item) { return place(item) < mean; }).begin() -
      items.begin();
  if (const int64_t half = std::ssize(items) / 2; std::abs(cut - half) > half / 16) {
    std::ranges::nth_element(cut > half ? items.first(cut) : items.subspan(cut),
                             items.begin() + half, {}, place);
    cut = half;
  }
  const size_t middle = node.begin + cut;
  nodes_[2 * index + 1] = {{}, node.begin, middle};
  nodes_[2 * index + 2] = {{}, middle, node.end};
}

}  // namespace h2bem
