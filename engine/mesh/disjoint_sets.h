#ifndef ENGINE_MESH_DISJOINT_SETS_H_
#define ENGINE_MESH_DISJOINT_SETS_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <vector>

namespace h2bem {

class DisjointSets {
 public:
  explicit DisjointSets(size_t size) : parents_(size) {
    std::iota(parents_.begin(), parents_.end(), 0);
  }

  int32_t size() const { return static_cast<int32_t>(parents_.size()); }

  // Returns the least member of the set that holds i.
  int32_t Find(int32_t i) {
    while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
    return i;
  }

  // Returns Find(i) for each i.
  std::vector<int32_t> FindAll() {
    for (int32_t i = 0; i < size(); ++i) parents_[i] = Find(i);
    return parents_;
  }

  // Returns for each i the number of its set. They count from 0, in the order of their least
  // members.
  std::vector<int32_t> Number() {
    std::vector<int32_t> numbers(parents_.size());
    int32_t count = 0;
    for (int32_t i = 0; i < size(); ++i) numbers[i] = Find(i) == i ? count++ : numbers[Find(i)];
    return numbers;
  }

  void Join(int32_t a, int32_t b) {
    const int32_t first = Find(a);
    const int32_t second = Find(b);
    parents_[std::max(first, second)] = std::min(first, second);
  }

 private:
  std::vector<int32_t> parents_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_DISJOINT_SETS_H_
