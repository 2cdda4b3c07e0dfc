#include <vector>

#include "engine/base/simd.h"
#include "engine/device/cpu/entries.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/device/cpu/patch_sums.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

template <class Real>
HWY_FLATTEN void SumAs(const Patch& patch, const PairLayout& layout, const std::byte* of_pairs,
                       std::byte* results, Scratch& scratch) {
  using P = Pack<Real>;
  const auto& [rows, columns, target, row_stride] = patch;
  std::vector<int64_t> places;
  places.reserve(columns.shapes.size());
  for (const int32_t shape : columns.shapes) places.push_back(layout.Column(shape));
  Real* row = scratch.Get<Real>(layout.row_length());
  std::vector<const Real*> summands;
  for (int32_t i = 0; i < rows.size(); ++i) {
    summands.clear();
    for (int32_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
      summands.push_back(reinterpret_cast<const Real*>(of_pairs) + layout.Row(rows.shapes[k]));
    }
    const P scale(rows.inverse_integrals[i]);
    for (int64_t start = 0; start < layout.row_length(); start += layout.width) {
      for (int64_t j = start; j < start + std::ssize(columns.triangles); j += P::kLanes) {
        P sum(0);
        for (const Real* summand : summands) sum = sum + P::Load(summand + j);
        (scale * sum).Store(row + j);
      }
    }
    for (int part = 0; part < layout.parts; ++part) {
      const Real* from = row + int64_t{part} * layout.width;
      Real* out = reinterpret_cast<Real*>(results) + target.offset + i * row_stride +
                  int64_t{part} * target.part_stride;
      for (int32_t j = 0; j < columns.size(); ++j) {
        Real sum = 0;
        for (int32_t k = columns.starts[j]; k < columns.starts[j + 1]; ++k) sum += from[places[k]];
        out[j] = Real(columns.inverse_integrals[j]) * sum;
      }
    }
  }
}

void SumPatchOnTarget(const Patch& patch, const PairLayout& layout, Precision precision,
                      const std::byte* of_pairs, std::byte* results, Scratch& scratch) {
  (precision == Precision::kSingle ? SumAs<float> : SumAs<double>)(patch, layout, of_pairs, results,
                                                                   scratch);
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(SumPatchOnTarget);

void SumPatch(const Patch& patch, const PairLayout& layout, Precision precision,
              const std::byte* of_pairs, std::byte* results, Scratch& scratch) {
  HWY_DYNAMIC_DISPATCH(SumPatchOnTarget)(patch, layout, precision, of_pairs, results, scratch);
}

}  // namespace h2bem
#endif
