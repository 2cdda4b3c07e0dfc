#include "engine/h2/storage/narrow_entries.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "engine/base/scratch.h"
#include "engine/base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/storage/narrow_entries.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using Floats = Pack<float>;

// The range of a block's entries.
struct Extremes {
  float low;  // The least and the greatest real part.
  float high;
  float imaginary;  // The largest magnitude of an imaginary part.
};

Grid GridFor(const Extremes& block) {
  constexpr float kMostSteps = (1 << 15) - 2;
  constexpr float kMostWithOffset = (1 << 17) - 2;
  const float least = std::max(
      {std::max(block.high / 2 - block.low / 2, block.imaginary) / kMostSteps,
       std::max(block.high, -block.low) / kMostWithOffset, std::numeric_limits<float>::min()});
  constexpr uint32_t kLowBits = (1 << 17) - 1;
  const auto step = std::bit_cast<float>((std::bit_cast<uint32_t>(least) + kLowBits) & ~kLowBits);
  return {step, step * std::rint((block.high / 2 + block.low / 2) / step)};
}

HWY_FLATTEN void FindGridsOnTarget(const SingleEntries& entries, Grid* grids) {
  const int64_t columns = entries.columns;
  const int64_t stride = PadToLanes(columns);
  thread_local Scratch scratch;
  auto* lows = scratch.Get<float>(4 * stride);
  float* highs = lows + stride;
  float* imaginaries = highs + stride;
  float* sums = imaginaries + stride;  // Min and Max would lose a NaN.
  for (int64_t j = 0; j < columns; j += Floats::kLanes) {
    const float* next = entries.values + j;
    Floats low = Floats::Load(next);
    Floats high = low;
    Floats imaginary(0);
    Floats sum(0);
    for (int64_t i = 0; i < entries.rows; ++i, next += columns) {
      const Floats value = Floats::Load(next);
      sum = sum + value;
      if (entries.is_complex && i % 2 == 1) {
        imaginary = Max(imaginary, Abs(value));
      } else {
        low = Min(low, value);
        high = Max(high, value);
      }
    }
    low.Store(lows + j);
    high.Store(highs + j);
    imaginary.Store(imaginaries + j);
    sum.Store(sums + j);
  }
  for (const PanelBlock& block : entries.blocks) {
    Extremes all = {lows[block.first_column], highs[block.first_column], 0};
    float sum = 0;
    for (int32_t j = block.first_column; j < block.first_column + block.size; ++j) {
      all = {std::min(all.low, lows[j]), std::max(all.high, highs[j]),
             std::max(all.imaginary, imaginaries[j])};
      sum += sums[j];
    }
    *grids++ = std::isfinite(sum) ? GridFor(all) : Grid{sum, sum};
  }
}

HWY_FLATTEN void QuantizeOnTarget(const SingleEntries& entries, const Grid* grids, int16_t* out) {
  const int64_t columns = entries.columns;
  thread_local Scratch scratch;
  auto* factors = scratch.Get<float>(2 * (columns + kMaxLanes));
  float* offsets = factors + columns + kMaxLanes;
  for (const PanelBlock& block : entries.blocks) {
    for (int j = block.first_column; j < block.first_column + block.size; j += Floats::kLanes) {
      Floats(1 / grids->step).Store(factors + j);
      Floats(grids->offset).Store(offsets + j);
    }
    ++grids;
  }
  Floats(0).Store(factors + columns);
  Floats(0).Store(offsets + columns);
  // What a row writes past its end, the next one overwrites.
  const hn::Rebind<int16_t, Floats::Tag> tag;
  const float* row = entries.values;
  for (int64_t i = 0; i < entries.rows; ++i, row += columns, out += columns) {
    const Floats has_offset(entries.is_complex && i % 2 == 1 ? 0 : 1);
    for (int64_t j = 0; j < columns; j += Floats::kLanes) {
      const Floats in_steps = (Floats::Load(row + j) - has_offset * Floats::Load(offsets + j)) *
                              Floats::Load(factors + j);
      hn::StoreU(hn::DemoteTo(tag, hn::NearestInt(in_steps.v)), tag, out + j);
    }
  }
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(FindGridsOnTarget);
HWY_EXPORT(QuantizeOnTarget);

void FindGrids(const SingleEntries& entries, Grid* grids) {
  HWY_DYNAMIC_DISPATCH(FindGridsOnTarget)(entries, grids);
}

void Quantize(const SingleEntries& entries, const Grid* grids, int16_t* out) {
  HWY_DYNAMIC_DISPATCH(QuantizeOnTarget)(entries, grids, out);
}

}  // namespace h2bem
#endif
