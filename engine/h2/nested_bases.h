// Nested bases by interpolation. A leaf interpolates its unknowns from a few pivots, and every
// other cluster its children's pivots from some of those. The far block t × s is then
// V_t H[pivots t, pivots s] W_sᵀ. What a pivot stands for is the caller's affair.

#ifndef ENGINE_H2_NESTED_BASES_H_
#define ENGINE_H2_NESTED_BASES_H_

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/precision.h"
#include "engine/h2/cross_approximation.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/trees/cluster_tree.h"

namespace h2bem {

// Collects the clusters' interpolations. Children come before their parent, and clusters of one
// height may come from many threads at once. The tree must outlive it.
class NestedBasesBuilder {
 public:
  NestedBasesBuilder(const ClusterTree& tree, Precision precision);

  // The number of the leaf's unknowns, or of the children's pivots.
  int64_t InputCount(int32_t cluster) const;

  // Sets a cluster's interpolation, whose weights are pivots × inputs. If the pivots are among the
  // inputs, their weights must be those of the identity. A cluster that is never set has rank 0.
  void Set(int32_t cluster, const AnyInterpolation& interpolation, bool are_pivots_inputs);
  // Makes every input of the cluster a pivot.
  void SetIdentity(int32_t cluster);

  // Once this is true, Finish will fail, and further work is in vain.
  bool is_out_of_memory() const { return needed_bytes_ > available_bytes_; }

  absl::StatusOr<ClusterBases> Finish() &&;

 private:
  // One cluster's basis, in the form of ClusterBases.
  struct Found {
    int32_t rank = 0;
    std::vector<int32_t> rows;
    std::vector<std::byte> values;
  };

  int64_t LayOut(ClusterBases& bases) const;

  const ClusterTree& tree_;
  Precision precision_;
  std::vector<Found> found_;
  int64_t available_bytes_;
  std::atomic<int64_t> needed_bytes_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_H2_NESTED_BASES_H_
