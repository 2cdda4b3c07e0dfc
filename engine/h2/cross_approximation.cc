#include "engine/h2/cross_approximation.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/cross_approximation.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
Real SquaredNorm(const Real* row, int64_t columns) {
  using P = Pack<Real>;
  P sum(0);
  for (int64_t j = 0; j < columns; j += P::kLanes) sum = sum + P::Load(row + j) * P::Load(row + j);
  return sum.Sum();
}

template <class Real>
class Elimination {
 public:
  Elimination(Real* matrix, int rows, int64_t columns)
      : matrix_(matrix), rows_(rows), stride_(PadToLanes(rows)), columns_(columns), open_(rows) {
    std::iota(open_.begin(), open_.end(), 0);
    pivots_.reserve(rows);
    norms_.reserve(rows);
    for (int row = 0; row < rows; ++row) norms_.push_back(SquaredNorm(Row(row), columns));
    factors_.reserve(stride_ * std::min<int64_t>({rows, columns, 64}));
  }

  Interpolation<Real> Run(double epsilon, const Progress& progress) {
    Real threshold = std::numeric_limits<Real>::min();
    for (const Real norm : norms_) threshold = std::max(threshold, Real(epsilon * epsilon) * norm);
    Real least_trusted = -1;
    while (!open_.empty() && !progress.cancelled()) {
      const auto best = open_.begin() + Largest();
      if (applied_ == pivots_.size()) {
        least_trusted = LeastTrusted(norms_[*best], threshold);
      } else if (std::max(norms_[*best], threshold) < least_trusted) {
        for (const int32_t row : open_) CatchUp(row);
        applied_ = pivots_.size();
        continue;
      }
      if (norms_[*best] <= threshold) break;
      const int32_t pivot = *best;
      open_.erase(best);
      CatchUp(pivot);
      pivots_.push_back(pivot);
      factors_.resize(factors_.size() + stride_);
      Factor(pivots_.size() - 1)[pivot] = 1;
      size_t i = 0;
      for (; i + 4 < open_.size(); i += 8) Project<8>(i);
      if (i < open_.size()) Project<4>(i);
    }
    return {pivots_, SolveForWeights()};
  }

 private:
  using P = Pack<Real>;
  static constexpr int kPacksOfPadding = std::min(2, kMaxLanes / P::kLanes);

  Real* Row(int row) const { return matrix_ + row * columns_; }
  Real* Factor(size_t step) { return factors_.data() + step * stride_; }

  size_t Largest() const {
    size_t best = 0;
    Real largest = norms_[open_[0]];
    for (size_t i = 1; i < open_.size(); ++i) {
      const Real norm = norms_[open_[i]];
      best = norm > largest ? i : best;
      largest = std::max(largest, norm);
    }
    return best;
  }

  // Rows keep the directions of the latest pivots, and only their norms lose them. With the unit
  // roundoff u and rows of the size R, a norm is then off by u R², and a pivot q leaves u R²/|q|
  // behind. This is the least |q|² for which neither matters.
  static Real LeastTrusted(Real largest, Real threshold) {
    constexpr Real kRoundoff = std::numeric_limits<Real>::epsilon();
    const Real for_leftovers = 16 * kRoundoff * kRoundoff * (largest / threshold);
    return largest * std::clamp(for_leftovers, 400 * kRoundoff, Real(0.1));
  }

  // Takes those directions out of a row, and finds its norm anew.
  HWY_FLATTEN void CatchUp(int32_t index) {
    Real* row = Row(index);
    int64_t j = 0;
    P squares(0);
    for (; j + 4 * P::kLanes <= columns_; j += 4 * P::kLanes)
      squares = squares + CatchUp<4>(index, row, j);
    for (; j < columns_; j += P::kLanes) squares = squares + CatchUp<1>(index, row, j);
    norms_[index] = squares.Sum();
  }

  template <int kPacks>
  P CatchUp(int32_t index, Real* row, int64_t first) {
    P residuals[kPacks];
    H2BEM_UNROLL
    for (int k = 0; k < kPacks; ++k) residuals[k] = P::Load(row + first + k * P::kLanes);
    for (size_t step = applied_; step < pivots_.size(); ++step) {
      const P factor(Factor(step)[index]);
      const Real* direction = Row(pivots_[step]) + first;
      H2BEM_UNROLL
      for (int k = 0; k < kPacks; ++k)
        residuals[k] = residuals[k] - factor * P::Load(direction + k * P::kLanes);
    }
    P squares(0);
    H2BEM_UNROLL
    for (int k = 0; k < kPacks; ++k) {
      residuals[k].Store(row + first + k * P::kLanes);
      squares = squares + residuals[k] * residuals[k];
    }
    return squares;
  }

  // Finds the component along the newest pivot of up to kCount open rows.
  template <int kCount>
  HWY_FLATTEN void Project(size_t first) {
    const Real* pivot = Row(pivots_.back());
    const int count = static_cast<int>(std::min<size_t>(kCount, open_.size() - first));
    const int32_t* indices = &open_[first];
    const Real* rows[kCount];
    P sums[kCount];
    H2BEM_UNROLL
    for (int i = 0; i < kCount; ++i) {
      rows[i] = Row(indices[std::min(i, count - 1)]);
      sums[i] = P(0);
    }
    for (int64_t j = 0; j < columns_; j += P::kLanes) {
      const P direction = P::Load(pivot + j);
      H2BEM_UNROLL
      for (int i = 0; i < kCount; ++i) sums[i] = sums[i] + direction * P::Load(rows[i] + j);
    }
    const Real inverse_norm =
        1 / std::max(norms_[pivots_.back()], std::numeric_limits<Real>::min());
    Real* newest = Factor(pivots_.size() - 1);
    H2BEM_UNROLL
    for (int i = 0; i < kCount; ++i) {
      if (i >= count) break;
      const Real product = sums[i].Sum();
      newest[indices[i]] = product * inverse_norm;
      norms_[indices[i]] -= product * (product * inverse_norm);
    }
  }

  template <int kPacks>
  void Substitute(int step, const std::vector<Real>& triangle, int64_t first) {
    P sums[kPacks];
    H2BEM_UNROLL
    for (int k = 0; k < kPacks; ++k) sums[k] = P::Load(Factor(step) + first + k * P::kLanes);
    // The newest column comes last, since its stores may still be under way.
    for (int later = static_cast<int>(triangle.size()) - 1; later > step; --later) {
      const Real* column = Factor(later) + first;
      H2BEM_UNROLL
      for (int k = 0; k < kPacks; ++k)
        sums[k] = sums[k] - P(triangle[later]) * P::Load(column + k * P::kLanes);
    }
    H2BEM_UNROLL
    for (int k = 0; k < kPacks; ++k) sums[k].Store(Factor(step) + first + k * P::kLanes);
  }

  // A ≈ L Q with the factors L, whose pivot rows are unit lower triangular: V = L L[pivots, :]⁻¹.
  HWY_FLATTEN std::vector<Real> SolveForWeights() {
    const int rank = static_cast<int>(pivots_.size());
    std::vector<Real> weights(static_cast<size_t>(rank) * rows_);
    std::vector<Real> triangle(rank);
    for (int step = rank - 1; step >= 0; --step) {
      Real* factor = Factor(step);
      for (int later = step + 1; later < rank; ++later) triangle[later] = factor[pivots_[later]];
      int64_t i = 0;
      for (; i + 4 * P::kLanes <= stride_; i += 4 * P::kLanes) Substitute<4>(step, triangle, i);
      for (; i < rows_; i += kPacksOfPadding * P::kLanes)
        Substitute<kPacksOfPadding>(step, triangle, i);
      std::copy_n(factor, rows_, weights.begin() + static_cast<int64_t>(step) * rows_);
    }
    return weights;
  }

  Real* matrix_;
  int rows_;
  int64_t stride_;
  int64_t columns_;
  std::vector<int32_t> open_;  // Rows that are not pivots.
  std::vector<int32_t> pivots_;
  size_t applied_ = 0;         // The number of pivots whose directions have left the open rows.
  std::vector<Real> norms_;    // The squared norms of the residuals.
  std::vector<Real> factors_;  // Lᵀ.
};

Interpolation<float> CrossSingle(float* matrix, int rows, int64_t columns, double epsilon,
                                 const Progress& progress) {
  return Elimination<float>(matrix, rows, columns).Run(epsilon, progress);
}

Interpolation<double> CrossDouble(double* matrix, int rows, int64_t columns, double epsilon,
                                  const Progress& progress) {
  return Elimination<double>(matrix, rows, columns).Run(epsilon, progress);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(CrossSingle);
HWY_EXPORT(CrossDouble);

Interpolation<float> CrossApproximate(float* matrix, int rows, int64_t columns, double epsilon,
                                      const Progress& progress) {
  return HWY_DYNAMIC_DISPATCH(CrossSingle)(matrix, rows, columns, epsilon, progress);
}

Interpolation<double> CrossApproximate(double* matrix, int rows, int64_t columns, double epsilon,
                                       const Progress& progress) {
  return HWY_DYNAMIC_DISPATCH(CrossDouble)(matrix, rows, columns, epsilon, progress);
}

}  // namespace h2bem
#endif
