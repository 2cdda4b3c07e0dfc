// The Cholesky factor of a patch, whose matrices have some dozens of rows. At that size these loops
// take a fifth of the time of Eigen's, which is compiled for the oldest instruction set.

#if defined(ENGINE_PRECOND_INVERSE_FACTOR_INL_H_) == defined(HWY_TARGET_TOGGLE)
#ifdef ENGINE_PRECOND_INVERSE_FACTOR_INL_H_
#undef ENGINE_PRECOND_INVERSE_FACTOR_INL_H_
#else
#define ENGINE_PRECOND_INVERSE_FACTOR_INL_H_
#endif

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>

#include "engine/base/pack-inl.h"
#include "engine/base/padding.h"
#include "engine/base/scratch.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {

template <class Real>
class InverseFactor {
 public:
  // The last `count` columns of L⁻ᵀ, where L Lᵀ = gram. Of that, the rows are
  // PadToLanes(sizes.size()) apart, and only the upper triangle counts. The result's rows are
  // PadToLanes(count) apart, and it lasts until the thread's next call. Errors in the entries can
  // make the matrix indefinite, and then its diagonal is raised by parts of `sizes`.
  HWY_FLATTEN HWY_NOINLINE static const Real* LastColumns(const Real* gram,
                                                          std::span<const Real> sizes,
                                                          int64_t count) {
    constexpr int kTries = 12;
    const int64_t size = std::ssize(sizes);
    const int64_t stride = PadToLanes(size);
    const int64_t width = PadToLanes(count);
    thread_local Scratch scratch;
    Real* upper = scratch.Get<Real>((stride + 1) * stride + size * width);
    Real* reciprocals = upper + stride * stride;
    Real* columns = reciprocals + stride;
    std::fill_n(columns, size * width, 0);
    Real shift = 1e-7;
    for (int attempt = 0; attempt < kTries; ++attempt, shift *= 5) {
      std::fill(std::copy_n(gram, size * stride, upper), reciprocals, 0);
      for (int64_t i = 0; i < size; ++i) upper[i * stride + i] += shift * sizes[i];
      // A shift that barely succeeds leaves a pivot near zero.
      if (!Factor(sizes, attempt > 0 ? 2 * shift : 0, upper, reciprocals)) continue;
      for (int64_t j = 0; j < count; ++j) columns[(size - count + j) * width + j] = 1;
      Substitute(upper, reciprocals, size, width, columns);
      return columns;
    }
    for (int64_t j = 0; j < count; ++j)
      columns[(size - count + j) * width + j] = 1 / std::sqrt(sizes[size - count + j]);
    return columns;
  }

 private:
  using P = Pack<Real>;
  static constexpr int kPacks = std::min(2, kMaxLanes / P::kLanes);
  static constexpr int64_t kWidth = int64_t{kPacks} * P::kLanes;
  // So many rows share the loads of those that they subtract.
  static constexpr int kBlock = 8 / kPacks;

  // The factor of row `k`, for the target `r`, is at r · across + k · along.
  struct Factors {
    const Real* first;
    int64_t across, along;
  };

  // Subtracts multiples of `count` rows from each of kTargets rows, from about column `first` on.
  template <int kTargets>
  HWY_INLINE static void SubtractRows(const Real* rows, int64_t count, int64_t stride,
                                      const Factors& factors, int64_t first, Real* targets) {
    for (int64_t j = first / kWidth * kWidth; j < stride; j += kWidth) {
      P sums[kTargets][kPacks];
      const auto place = [&](int i) {
        return targets + i / kPacks * stride + j + i % kPacks * P::kLanes;
      };
      H2BEM_UNROLL
      for (int i = 0; i < kTargets * kPacks; ++i) sums[i / kPacks][i % kPacks] = P::Load(place(i));
      for (int64_t k = 0; k < count; ++k) {
        H2BEM_UNROLL
        for (int i = 0; i < kTargets * kPacks; ++i) {
          P& sum = sums[i / kPacks][i % kPacks];
          sum = sum - P(factors.first[i / kPacks * factors.across + k * factors.along]) *
                          P::Load(rows + k * stride + j + i % kPacks * P::kLanes);
        }
      }
      H2BEM_UNROLL
      for (int i = 0; i < kTargets * kPacks; ++i) sums[i / kPacks][i % kPacks].Store(place(i));
    }
  }

  HWY_INLINE static void Scale(Real factor, int64_t first, int64_t end, Real* row) {
    for (int64_t j = first / kWidth * kWidth; j < end; j += P::kLanes)
      (P(factor) * P::Load(row + j)).Store(row + j);
  }

  // Leaves Lᵀ in the upper triangle of a square matrix, and the reciprocals of its diagonal apart.
  // It fails unless each pivot exceeds `least` times its size.
  HWY_INLINE static bool Factor(std::span<const Real> sizes, Real least, Real* upper,
                                Real* reciprocals) {
    const int64_t size = std::ssize(sizes);
    const int64_t stride = PadToLanes(size);
    for (int64_t first = 0; first < size; first += kBlock) {
      Real* block = upper + first * stride;
      SubtractRows<kBlock>(upper, first, stride, {upper + first, 1, stride}, first, block);
      for (int64_t i = first; i < std::min(first + kBlock, size); ++i) {
        Real* row = upper + i * stride;
        SubtractRows<1>(block, i - first, stride, {block + i, 0, stride}, i, row);
        if (!(row[i] > least * sizes[i]) || std::isinf(row[i])) return false;
        reciprocals[i] = 1 / std::sqrt(row[i]);
        Scale(reciprocals[i], i, stride, row);
      }
    }
    return true;
  }

  // Multiplies the columns by L⁻ᵀ.
  HWY_INLINE static void Substitute(const Real* upper, const Real* reciprocals, int64_t size,
                                    int64_t width, Real* columns) {
    const int64_t stride = PadToLanes(size);
    for (int64_t end = size; end > 0; end -= kBlock) {
      const int64_t first = std::max<int64_t>(end - kBlock, 0);
      const bool is_whole = first + kBlock == end;
      if (is_whole) {
        SubtractRows<kBlock>(columns + end * width, size - end, width,
                             {upper + first * stride + end, stride, 1}, 0, columns + first * width);
      }
      for (int64_t i = end; i-- > first;) {
        Real* row = columns + i * width;
        SubtractRows<1>(row + width, (is_whole ? end : size) - i - 1, width,
                        {upper + i * stride + i + 1, 0, 1}, 0, row);
        Scale(reciprocals[i], 0, width, row);
      }
    }
  }
};

}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif  // ENGINE_PRECOND_INVERSE_FACTOR_INL_H_
