#include "engine/base/simd.h"
#include "engine/h2/matvec/inner_loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/matvec/dense_product.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;

// Multiplies kRows rows by kVectors vectors, with their sums in registers.
template <class Real, bool kForward, bool kBackward, int kRows, int kVectors>
HWY_FLATTEN void MultiplyPatch(const DenseProduct product, int64_t row, int vector) {
  const int64_t columns = product.columns;
  const int64_t stride = PadToLanes(columns);
  const Real* matrix = reinterpret_cast<const Real*>(product.matrix) + row * columns;
  const int64_t tall = vector * product.rows + row;
  Doubles sums[kRows][kVectors];
  Doubles factors[kRows][kVectors];
  H2BEM_UNROLL
  for (int k = 0; k < kRows * kVectors; ++k) {
    const int i = k % kRows;
    const int v = k / kRows;
    sums[i][v] = Doubles(0);
    factors[i][v] = Doubles(kBackward ? product.tall_in[tall + v * product.rows + i] : 0);
  }
  // Several short rows at once defeat the hardware's prefetcher, so fetch what follows them.
  constexpr int64_t kLookAhead = 2048 / sizeof(Real);
  const Real* ahead = matrix + kRows * columns + kLookAhead;
  for (int64_t j = 0; j < columns; j += Doubles::kLanes) {
    H2BEM_UNROLL
    for (size_t line = 0; line < kRows * Doubles::kLanes; line += 64 / sizeof(Real)) {
      __builtin_prefetch(ahead + kRows * j + line, 0, 2);
    }
    Doubles entries[kRows];
    H2BEM_UNROLL
    for (int i = 0; i < kRows; ++i) entries[i] = Doubles::Load(matrix + i * columns + j);
    H2BEM_UNROLL
    for (int v = 0; v < kVectors; ++v) {
      const int64_t wide = (vector + v) * stride + j;
      if constexpr (kForward) {
        const Doubles in = Doubles::Load(product.wide_in + wide);
        H2BEM_UNROLL
        for (int i = 0; i < kRows; ++i) sums[i][v] = sums[i][v] + entries[i] * in;
      }
      if constexpr (kBackward) {
        Doubles out = Doubles::Load(product.wide_out + wide);
        H2BEM_UNROLL
        for (int i = 0; i < kRows; ++i) out = out + entries[i] * factors[i][v];
        out.Store(product.wide_out + wide);
      }
    }
  }
  if constexpr (kForward) {
    H2BEM_UNROLL
    for (int k = 0; k < kRows * kVectors; ++k) {
      product.tall_out[tall + k / kRows * product.rows + k % kRows] =
          sums[k % kRows][k / kRows].Sum();
    }
  }
}

template <class Real, bool kForward, bool kBackward, int kRows>
void MultiplyRows(const DenseProduct& product, int64_t row) {
  int vector = 0;
  for (; vector + 2 <= product.vectors; vector += 2) {
    MultiplyPatch<Real, kForward, kBackward, kRows, 2>(product, row, vector);
  }
  if (vector < product.vectors) {
    MultiplyPatch<Real, kForward, kBackward, kRows, 1>(product, row, vector);
  }
}

template <class Real, bool kForward, bool kBackward>
void MultiplyAll(const DenseProduct& product) {
  int64_t row = 0;
  for (; row + 4 <= product.rows; row += 4)
    MultiplyRows<Real, kForward, kBackward, 4>(product, row);
  if (row + 2 <= product.rows) {
    MultiplyRows<Real, kForward, kBackward, 2>(product, row);
    row += 2;
  }
  if (row < product.rows) MultiplyRows<Real, kForward, kBackward, 1>(product, row);
}

template <class Real>
void MultiplyAs(const DenseProduct& product) {
  if (product.tall_in == nullptr) {
    MultiplyAll<Real, true, false>(product);
  } else if (product.wide_in == nullptr) {
    MultiplyAll<Real, false, true>(product);
  } else {
    MultiplyAll<Real, true, true>(product);
  }
}

void MultiplyOnTarget(const DenseProduct& product) {
  WithStored(product.storage, [&]<class Stored>(Stored) { MultiplyAs<Stored>(product); });
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(MultiplyOnTarget);

void MultiplyDense(const DenseProduct& product) { HWY_DYNAMIC_DISPATCH(MultiplyOnTarget)(product); }

}  // namespace h2bem
#endif
