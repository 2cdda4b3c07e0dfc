#include "engine/h2/nested_bases.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/base/memory.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/base/threads.h"

namespace h2bem {

NestedBasesBuilder::NestedBasesBuilder(const ClusterTree& tree, Precision precision)
    : tree_(tree),
      precision_(precision),
      found_(tree.clusters.size()),
      available_bytes_(AvailableMemory()) {}

int64_t NestedBasesBuilder::InputCount(int32_t cluster) const {
  const Cluster& node = tree_.clusters[cluster];
  if (node.is_leaf()) return node.size();
  return found_[node.children[0]].rank + found_[node.children[1]].rank;
}

void NestedBasesBuilder::Set(int32_t cluster, const AnyInterpolation& interpolation,
                             bool are_pivots_inputs) {
  const int64_t inputs = InputCount(cluster);
  const auto rank = static_cast<int32_t>(Pivots(interpolation).size());
  Found& found = found_[cluster];
  found = {rank, std::vector<int32_t>(inputs), {}};
  const int32_t unit_rows = are_pivots_inputs ? rank : 0;
  for (int32_t k = 0; k < unit_rows; ++k) found.rows[Pivots(interpolation)[k]] = k - rank;
  found.values.resize((inputs - unit_rows) * rank * BytesPerReal(precision_));
  const auto store = [&]<class Real>(const Interpolation<Real>& typed) {
    auto* next = reinterpret_cast<Real*>(found.values.data());
    int32_t row = 0;
    for (int64_t input = 0; input < inputs; ++input) {
      if (found.rows[input] < 0) continue;
      found.rows[input] = row++;
      for (int32_t k = 0; k < rank; ++k) *next++ = typed.weights[k * inputs + input];
    }
  };
  std::visit(store, interpolation);
  // The bases exist twice for a moment.
  needed_bytes_ += 2 * std::ssize(found.values);
}

void NestedBasesBuilder::SetIdentity(int32_t cluster) {
  const auto rank = static_cast<int32_t>(InputCount(cluster));
  found_[cluster] = {rank, std::vector<int32_t>(rank), {}};
  std::iota(found_[cluster].rows.begin(), found_[cluster].rows.end(), -rank);
}

// Gives each cluster its slots and its place among the values, and returns the number of values.
int64_t NestedBasesBuilder::LayOut(ClusterBases& bases) const {
  bases.of_cluster.resize(tree_.clusters.size());
  bases.slots = std::ssize(tree_.permutation);
  const auto take_slots = [&](int32_t cluster) {
    const int32_t rank = found_[cluster].rank;
    bases.of_cluster[cluster].coefficients = {bases.slots, rank};
    bases.slots += rank;
  };
  take_slots(0);
  int64_t values = 0;
  for (size_t index = 0; index < tree_.clusters.size(); ++index) {
    const Cluster& cluster = tree_.clusters[index];
    ClusterBases::Basis& basis = bases.of_cluster[index];
    if (cluster.is_leaf()) {
      basis.inputs = {cluster.begin, static_cast<int32_t>(cluster.size())};
    } else {
      const int64_t first = bases.slots;
      for (const int32_t child : cluster.children) take_slots(child);
      basis.inputs = {first, static_cast<int32_t>(bases.slots - first)};
    }
    basis.offset = values;
    const int64_t count = std::ssize(found_[index].values) / BytesPerReal(precision_);
    basis.stored_rows = count > 0 ? static_cast<int32_t>(count / basis.coefficients.size) : 0;
    values += count;
  }
  return values;
}

absl::StatusOr<ClusterBases> NestedBasesBuilder::Finish() && {
  if (is_out_of_memory()) {
    return absl::ResourceExhaustedError("the cluster bases do not fit in the available memory");
  }
  ClusterBases bases;
  bases.precision = precision_;
  // A product reads up to one vector past the end.
  const int64_t bytes = (LayOut(bases) + kMaxLanes) * BytesPerReal(precision_);
  H2BEM_ASSIGN_OR_RETURN(bases.values, Arena::Create(bytes, "the cluster bases"));
  bases.rows.resize(bases.slots);
  ParallelForRanges(std::ssize(found_), 512, [&](int64_t begin, int64_t end) {
    for (int64_t index = begin; index < end; ++index) {
      const ClusterBases::Basis& basis = bases.of_cluster[index];
      const Found found = std::move(found_[index]);
      std::ranges::copy(found.rows, bases.rows.begin() + basis.inputs.slot);
      std::ranges::copy(found.values,
                        bases.values.data() + basis.offset * BytesPerReal(precision_));
    }
  });
  return bases;
}

}  // namespace h2bem
