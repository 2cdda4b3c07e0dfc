// The pairs that no cheap rule serves: slivers, and triangles across a narrow gap. Each takes the
// cheapest of its list's rule, a product of rules of its own (graded_rules.h), a closed form with a
// graded rule (facing_pair.h), and adaptive quadrature.

#ifndef ENGINE_DEVICE_CPU_COSTLY_PAIRS_H_
#define ENGINE_DEVICE_CPU_COSTLY_PAIRS_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "engine/base/progress.h"
#include "engine/device/cpu/pair_memo.h"
#include "engine/device/integrand.h"
#include "engine/device/package.h"

namespace h2bem {

// Thread-safe. No result depends on what it has seen before.
class CostlyPairs {
 public:
  // `integrand` must outlive it.
  explicit CostlyPairs(const Integrand& integrand, bool keeps_planned_rules = false);

  // Computes the pairs that have a cheaper way than the list's rule, and takes them out of it. An
  // adaptive list ends up empty. Returns the number that did not converge, or returns early if
  // cancelled.
  int64_t Integrate(ClosePairList& list, std::byte* results, const Progress& progress);

 private:
  // Both have the entries in the triangles' own order of corners, or a P0 layer's mean first.
  std::optional<Means<3>> ByOwnRules(const ClosePair& pair, double most_nanoseconds) const;
  std::optional<Means<3>> ByClosedForm(const ClosePair& pair);

  std::optional<Means<3>> Recall(const ClosePair& pair);
  void Keep(int32_t row, int32_t column, const Means<3>& entries);

  const Integrand& integrand_;
  bool keeps_planned_rules_;
  KernelSum<double> sum_;
  double evaluation_;  // The nanoseconds of one.
  PairMemo<float> singles_;
  PairMemo<double> doubles_;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_COSTLY_PAIRS_H_
