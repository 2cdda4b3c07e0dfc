#include "engine/h2/matvec/basis_product.h"

#include <algorithm>
#include <cstdint>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/h2/matvec/inner_loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/matvec/basis_product.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;

class BasisProduct {
 public:
  BasisProduct(const MatrixSide& side, int32_t cluster, const WorkVectors& work)
      : basis_(side.bases.of_cluster[cluster]),
        stored_(side.basis(cluster)),
        work_(work),
        rank_(stored_.columns) {
    stored_.rows = basis_.stored_rows;
    thread_local Scratch scratch;
    pivots_ = scratch.Get<double>((rank_ + stored_.rows + kMaxLanes) * work.width());
    others_ = pivots_ + rank_ * work.width();
  }

  template <class Real>
  HWY_FLATTEN void Gather() const {
    const bool has_pivots = stored_.rows < basis_.inputs.size;
    const int64_t width = work_.width();
    for (int run = 0; run < work_.runs(); ++run) {
      if (!has_pivots) std::fill(pivots_, others_, 0);
      const double* inputs = &work_(run, basis_.inputs.slot);
      double* coefficients = &work_(run, basis_.coefficients.slot);
      if (work_.is_interleaved) {
        for (int64_t i = 0; i < basis_.inputs.size; ++i) {
          double* sorted = others_ + stored_.stored_rows[i] * width;
          for (int k = 0; k < width; k += Doubles::kLanes)
            Doubles::Load(inputs + i * width + k).Store(sorted + k);
        }
        MultiplyBatch({stored_, work_.count, nullptr, nullptr, others_, pivots_});
        std::copy(pivots_, others_, coefficients);
        continue;
      }
      for (int64_t i = 0; i < basis_.inputs.size; ++i) others_[stored_.stored_rows[i]] = inputs[i];
      for (int64_t first = 0; first < rank_; first += kPacks * Doubles::kLanes)
        GatherColumns<Real>(first, coefficients);
    }
  }

  template <class Real>
  HWY_FLATTEN void Spread() const {
    const int64_t width = work_.width();
    for (int run = 0; run < work_.runs(); ++run) {
      double* inputs = &work_(run, basis_.inputs.slot);
      const double* coefficients = &work_(run, basis_.coefficients.slot);
      std::copy_n(coefficients, rank_ * width, pivots_);
      if (work_.is_interleaved) {
        std::fill_n(others_, stored_.rows * width, 0);
        MultiplyBatch({stored_, work_.count, coefficients, others_, nullptr, nullptr});
        for (int64_t i = 0; i < basis_.inputs.size; ++i) {
          const double* sorted = others_ + stored_.stored_rows[i] * width;
          for (int k = 0; k < width; k += Doubles::kLanes) {
            (Doubles::Load(inputs + i * width + k) + Doubles::Load(sorted + k))
                .Store(inputs + i * width + k);
          }
        }
        continue;
      }
      for (int64_t first = 0; first < stored_.rows; first += kRows) SpreadRows<Real>(first);
      for (int64_t i = 0; i < basis_.inputs.size; ++i) inputs[i] += others_[stored_.stored_rows[i]];
    }
  }

 private:
  static constexpr int kPacks = std::min(4, kMaxLanes / Doubles::kLanes);
  static constexpr int kRows = 4;

  template <class Real>
  void GatherColumns(int64_t first, double* coefficients) const {
    const Real* row = reinterpret_cast<const Real*>(stored_.data) + first;
    Doubles sums[kPacks] = {};
    for (int64_t i = 0; i < stored_.rows; ++i, row += rank_) {
      __builtin_prefetch(row + kLookAhead);
      const Doubles input(others_[i]);
      H2BEM_UNROLL
      for (int k = 0; k < kPacks; ++k)
        sums[k] = sums[k] + input * Doubles::Load(row + k * Doubles::kLanes);
    }
    H2BEM_UNROLL
    for (int k = 0; k < kPacks; ++k) {
      const int64_t column = first + k * Doubles::kLanes;
      (sums[k] + Doubles::Load(pivots_ + column))
          .StoreFirst(static_cast<int>(rank_ - column), coefficients + column);
    }
  }

  // The last row stands in for any that are missing.
  template <class Real>
  void SpreadRows(int64_t first) const {
    const Real* rows[kRows];
    Doubles sums[kRows] = {};
    H2BEM_UNROLL
    for (int i = 0; i < kRows; ++i) {
      rows[i] = reinterpret_cast<const Real*>(stored_.data) +
                std::min(first + i, stored_.rows - 1) * rank_;
      __builtin_prefetch(rows[i] + kLookAhead);
    }
    for (int64_t j = 0; j < rank_; j += Doubles::kLanes) {
      const auto is_inside = hn::FirstN(Doubles::Tag(), rank_ - j);
      const Doubles coefficients(hn::IfThenElseZero(is_inside, Doubles::Load(pivots_ + j).v));
      H2BEM_UNROLL
      for (int i = 0; i < kRows; ++i) sums[i] = sums[i] + coefficients * Doubles::Load(rows[i] + j);
    }
    H2BEM_UNROLL
    for (int i = 0; i < kRows; ++i) others_[first + i] = sums[i].Sum();
  }

  static constexpr int64_t kLookAhead = 768;

  const ClusterBases::Basis& basis_;
  MatrixView stored_;
  const WorkVectors& work_;
  int64_t rank_;
  double* pivots_;
  double* others_;
};

// Sets the cluster's coefficients to Bᵀ times its inputs, where B is its basis or transfer matrix.
void GatherOnTarget(const MatrixSide& side, int32_t cluster, const WorkVectors& work) {
  const BasisProduct product(side, cluster, work);
  side.bases.precision == Precision::kSingle ? product.Gather<float>() : product.Gather<double>();
}

// Adds B times its coefficients to its inputs.
void SpreadOnTarget(const MatrixSide& side, int32_t cluster, const WorkVectors& work) {
  const BasisProduct product(side, cluster, work);
  side.bases.precision == Precision::kSingle ? product.Spread<float>() : product.Spread<double>();
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(GatherOnTarget);
HWY_EXPORT(SpreadOnTarget);

void TransformUpward(const MatrixSide& side, const WorkVectors& x, const Progress& progress) {
  VisitUpward(side.tree, [&](int32_t cluster) {
    if (side.rank(cluster) == 0 || progress.cancelled()) return;
    HWY_DYNAMIC_DISPATCH(GatherOnTarget)(side, cluster, x);
  });
}

void TransformDownward(const MatrixSide& side, const WorkVectors& y, const Progress& progress) {
  VisitDownward(side.tree, [&](int32_t cluster) {
    if (side.rank(cluster) == 0 || progress.cancelled()) return;
    HWY_DYNAMIC_DISPATCH(SpreadOnTarget)(side, cluster, y);
  });
}

}  // namespace h2bem
#endif
