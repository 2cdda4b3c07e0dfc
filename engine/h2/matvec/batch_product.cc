#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/h2/matvec/inner_loops.h"
#include "engine/h2/matvec/work_vectors.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/matvec/batch_product.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;

// With six rows, twelve sums, two packs of x and an entry fit in sixteen registers.
constexpr int kMostRows = 6;

// y += A x, where A[i, k] is a[i * row_stride + k * inner_stride].
struct Update {
  const double* a;
  int64_t row_stride;
  int64_t inner_stride;
  int64_t inner;
  int64_t vectors;
  const double* x;
  double* y;
};

template <int kRows, int kPacks>
HWY_FLATTEN HWY_NOINLINE void UpdateRows(const Update& update) {
  const int64_t vectors = update.vectors;
  const int64_t row_stride = update.row_stride;
  const int64_t inner_stride = update.inner_stride;
  for (int64_t first = 0; first < vectors; first += kPacks * Doubles::kLanes) {
    double* y = update.y + first;
    Doubles sums[kRows][kPacks];
    H2BEM_UNROLL
    for (int n = 0; n < kRows * kPacks; ++n) {
      sums[n / kPacks][n % kPacks] =
          Doubles::Load(y + n / kPacks * vectors + n % kPacks * Doubles::kLanes);
    }
    const double* a = update.a;
    const double* x = update.x + first;
    for (int64_t k = update.inner; k > 0; --k, a += inner_stride, x += vectors) {
      Doubles in[kPacks];
      H2BEM_UNROLL
      for (int p = 0; p < kPacks; ++p) in[p] = Doubles::Load(x + p * Doubles::kLanes);
      H2BEM_UNROLL
      for (int i = 0; i < kRows; ++i) {
        const Doubles entry(a[i * row_stride]);
        H2BEM_UNROLL
        for (int p = 0; p < kPacks; ++p) sums[i][p] = sums[i][p] + entry * in[p];
      }
    }
    H2BEM_UNROLL
    for (int n = 0; n < kRows * kPacks; ++n) {
      sums[n / kPacks][n % kPacks].Store(y + n / kPacks * vectors + n % kPacks * Doubles::kLanes);
    }
  }
}

// Works in strips of nearly equal height, since a low strip would wait for its few sums.
template <int kPacks>
void UpdateStrips(Update update, int rows) {
  constexpr void (*kByHeight[])(const Update&) = {
      UpdateRows<1, kPacks>, UpdateRows<2, kPacks>, UpdateRows<3, kPacks>,
      UpdateRows<4, kPacks>, UpdateRows<5, kPacks>, UpdateRows<kMostRows, kPacks>};
  const int strips = (rows + kMostRows - 1) / kMostRows;
  for (int strip = 0; strip < strips; ++strip) {
    const int height = rows / strips + (strip < rows % strips ? 1 : 0);
    kByHeight[height - 1](update);
    update.a += height * update.row_stride;
    update.y += height * update.vectors;
  }
}

void UpdateAll(const Update& update, int64_t rows) {
  if constexpr (2 * Doubles::kLanes > WorkVectors::kBatch) {
    if (update.vectors % (2 * Doubles::kLanes) != 0) {
      UpdateStrips<1>(update, static_cast<int>(rows));
      return;
    }
  }
  UpdateStrips<2>(update, static_cast<int>(rows));
}

constexpr int kTurn = 8;

template <class Stored>
HWY_FLATTEN void Widen(const MatrixView block, int64_t stride, double* out) {
  const Doubles step(block.grid.step);
  const auto* row = reinterpret_cast<const Stored*>(block.data);
  for (int64_t i = 0; i < block.rows; ++i, row += block.row_stride, out += stride) {
    const Doubles offset(block.is_complex && i % 2 == 1 ? 0 : block.grid.offset);
    for (int64_t j = 0; j < stride; j += kTurn) {
      H2BEM_UNROLL
      for (int k = 0; k < kTurn; k += Doubles::kLanes)
        (step * Doubles::Load(row + j + k) + offset).Store(out + j + k);
    }
  }
}

void MultiplyBatchOnTarget(const BatchProduct& product) {
  const MatrixView& block = product.block;
  const int64_t stride = DivideRoundingUp(block.columns, kTurn) * kTurn;
  thread_local Scratch scratch;
  auto* entries = scratch.Get<double>(block.rows * stride);
  WithStored(block.storage, [&]<class Stored>(Stored) { Widen<Stored>(block, stride, entries); });
  if (product.wide_in != nullptr) {
    UpdateAll(
        {entries, stride, 1, block.columns, product.vectors, product.wide_in, product.tall_out},
        block.rows);
  }
  if (product.tall_in != nullptr) {
    UpdateAll({entries, 1, stride, block.rows, product.vectors, product.tall_in, product.wide_out},
              block.columns);
  }
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(MultiplyBatchOnTarget);

void MultiplyBatch(const BatchProduct& product) {
  HWY_DYNAMIC_DISPATCH(MultiplyBatchOnTarget)(product);
}

}  // namespace h2bem
#endif
