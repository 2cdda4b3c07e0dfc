#include "engine/h2/storage/combine_stores.h"

#include <algorithm>

#include "engine/base/padding.h"
#include "engine/base/scratch.h"
#include "engine/base/simd.h"
#include "engine/base/threads.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/storage/combine_stores.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
HWY_FLATTEN std::byte* CombineAs(std::span<const BlockStore> stores,
                                 std::span<const std::complex<double>> factors, int64_t index) {
  using P = Pack<Real>;
  const Panel& panel = stores.front().layout.panels[index];
  const int64_t columns = panel.columns;
  const int64_t stride = PadToLanes(columns);
  const int64_t reals = PadToLanes(2 * columns * panel.rows.size) + kMaxLanes;
  thread_local Scratch scratch;
  Real* out = scratch.Get<Real>(reals + 2 * stride);
  Real* sums = out + reals;
  for (int64_t row = 0; row < 2 * columns * panel.rows.size; row += 2 * columns) {
    for (size_t k = 0; k < stores.size(); ++k) {
      const Real* from =
          reinterpret_cast<const Real*>(stores[k].entries_of(stores[k].layout.panels[index])) + row;
      const P real(factors[k].real());
      const P imaginary(factors[k].imag());
      for (int64_t j = 0; j < columns; j += P::kLanes) {
        // The stores take turns too fast for the hardware to foresee the next row.
        __builtin_prefetch(from + 2 * (columns + j));
        __builtin_prefetch(from + 2 * (columns + j) + P::kLanes);
        const P re = P::Load(from + j);
        const P im = P::Load(from + columns + j);
        ((k == 0 ? P(0) : P::Load(sums + j)) + real * re - imaginary * im).Store(sums + j);
        ((k == 0 ? P(0) : P::Load(sums + stride + j)) + real * im + imaginary * re)
            .Store(sums + stride + j);
      }
    }
    std::copy_n(sums, columns, out + row);
    std::copy_n(sums + stride, columns, out + row + columns);
  }
  return reinterpret_cast<std::byte*>(out);
}

std::byte* CombinePanelOnTarget(std::span<const BlockStore> stores,
                                std::span<const std::complex<double>> factors, int64_t index) {
  const bool is_single = stores.front().layout.panels[index].storage == Storage::kSingle;
  return (is_single ? CombineAs<float> : CombineAs<double>)(stores, factors, index);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(CombinePanelOnTarget);

absl::Status CombineStores(std::span<const BlockStore> stores,
                           std::span<const std::complex<double>> factors,
                           BlockStoreBuilder& builder, const Progress& progress) {
  const PanelLayout& layout = builder.layout();
  for (const BlockStore& store : stores) {
    if (store.layout.reals != layout.reals || store.layout.blocks.size() != layout.blocks.size() ||
        store.layout.panels.size() != layout.panels.size()) {
      return absl::InternalError("near fields that are combined must have the same blocks");
    }
  }
  ParallelForRanges(std::ssize(layout.panels), 4, [&](int64_t begin, int64_t end) {
    for (int64_t i = begin; i < end && !progress.cancelled(); ++i)
      builder.Store(i, i + 1, HWY_DYNAMIC_DISPATCH(CombinePanelOnTarget)(stores, factors, i));
  });
  return progress.status();
}

}  // namespace h2bem
#endif
