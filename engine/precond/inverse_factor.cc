#include "engine/precond/inverse_factor.h"

#include <algorithm>
#include <cmath>

#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/precond/inverse_factor.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using P = Pack<double>;
constexpr int kPacks = std::min(2, kMaxLanes / P::kLanes);

// row[first...] -= Σ factors[k · step] · rows[k · stride + first...], for k below `count`.
HWY_INLINE void SubtractRows(const double* rows, int64_t stride, const double* factors,
                             int64_t step, int64_t count, int64_t first, double* row) {
  constexpr int64_t kWidth = int64_t{kPacks} * P::kLanes;
  for (int64_t j = first / kWidth * kWidth; j < stride; j += kWidth) {
    // Even and odd rows have sums of their own, which overlap in time.
    P sums[2][kPacks];
    for (int p = 0; p < kPacks; ++p) {
      sums[0][p] = P::Load(row + j + p * P::kLanes);
      sums[1][p] = P(0);
    }
    const auto subtract = [&](int64_t k, P* from) HWY_ATTR {
      H2BEM_UNROLL
      for (int p = 0; p < kPacks; ++p)
        from[p] = from[p] - P(factors[k * step]) * P::Load(rows + k * stride + j + p * P::kLanes);
    };
    for (int64_t k = 0; k + 1 < count; k += 2) {
      subtract(k, sums[0]);
      subtract(k + 1, sums[1]);
    }
    if (count % 2 == 1) subtract(count - 1, sums[0]);
    for (int p = 0; p < kPacks; ++p) (sums[0][p] + sums[1][p]).Store(row + j + p * P::kLanes);
  }
}

HWY_INLINE void Scale(double factor, int64_t count, double* row) {
  for (int64_t j = 0; j < count; j += P::kLanes) (P(factor) * P::Load(row + j)).Store(row + j);
}

// Leaves Lᵀ in the upper triangle. It fails unless each pivot exceeds `least` times its size.
HWY_INLINE bool Factor(std::span<const double> sizes, double shift, double least, double* upper) {
  const int64_t stride = PadToLanes(std::ssize(sizes));
  for (int64_t i = 0; i < std::ssize(sizes); ++i) {
    double* row = upper + i * stride;
    row[i] += shift * sizes[i];
    SubtractRows(upper, stride, upper + i, stride, i, i, row);
    if (!(row[i] > least * sizes[i]) || std::isinf(row[i])) return false;
    std::fill(row, row + i, 0);
    Scale(1 / std::sqrt(row[i]), stride, row);
  }
  return true;
}

HWY_FLATTEN std::vector<double> InverseFactorOnTarget(std::span<const double> gram,
                                                      std::span<const double> sizes,
                                                      int64_t count) {
  constexpr int kTries = 12;
  const int64_t size = std::ssize(sizes);
  const int64_t stride = PadToLanes(size);
  const int64_t width = PadToLanes(count);
  std::vector<double> columns(size * width);
  thread_local Scratch scratch;
  auto* upper = scratch.Get<double>(size * stride);
  double shift = 1e-7;
  for (int attempt = 0; attempt < kTries; ++attempt, shift *= 5) {
    std::ranges::copy(gram, upper);
    // A shift that barely succeeds leaves a pivot near zero.
    if (!Factor(sizes, shift, attempt > 0 ? 2 * shift : 0, upper)) continue;
    for (int64_t i = size; i-- > 0;) {
      double* row = &columns[i * width];
      if (i >= size - count) row[i - size + count] = 1;
      SubtractRows(row + width, width, upper + i * stride + i + 1, 1, size - i - 1, 0, row);
      Scale(1 / upper[i * stride + i], width, row);
    }
    return columns;
  }
  for (int64_t j = 0; j < count; ++j)
    columns[(size - count + j) * width + j] = 1 / std::sqrt(sizes[size - count + j]);
  return columns;
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(InverseFactorOnTarget);

std::vector<double> LastOfInverseFactor(std::span<const double> gram, std::span<const double> sizes,
                                        int64_t count) {
  return HWY_DYNAMIC_DISPATCH(InverseFactorOnTarget)(gram, sizes, count);
}

}  // namespace h2bem
#endif
