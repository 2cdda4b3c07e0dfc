#include <algorithm>

#include "engine/base/simd.h"
#include "engine/h2/matvec/inner_loops.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/h2/matvec/panel_columns.cc"
#include <hwy/foreach_target.h>
// These must follow foreach_target.h, which includes this file once for each target.
#include "engine/base/pack-inl.h"

HWY_BEFORE_NAMESPACE();
namespace h2bem::HWY_NAMESPACE {
namespace {

using Doubles = Pack<double>;

// A turn of a loop takes eight numbers, whatever the lanes, since few turns are easier to predict.
constexpr int kTurn = 8;

// `values` are a turn's numbers from `first` on. This sets those from `count` on to 0.
Doubles Inside(int count, int first, const Doubles& values) {
  static constexpr int64_t kMasks[2 * kTurn] = {-1, -1, -1, -1, -1, -1, -1, -1};
  const hn::RebindToSigned<Doubles::Tag> tag;
  const auto mask = hn::LoadU(tag, kMasks + std::max(kTurn - count, 0) + first);
  return Doubles(hn::And(hn::BitCast(Doubles::Tag(), mask), values.v));
}

HWY_FLATTEN double GatherOnTarget(std::span<const PanelBlock> blocks, const Grid* grids,
                                  const double* x, double* columns) {
  Doubles total(0);
  for (const PanelBlock& block : blocks) {
    const Grid grid = grids != nullptr ? *grids++ : Grid();
    const Doubles step(grid.step);
    const double* from = x + block.slot;
    const int size = block.size;
    Doubles sum(0);
    for (int j = 0; j < size; j += kTurn) {
      Doubles of_turn(0);
      H2BEM_UNROLL
      for (int k = 0; k < kTurn; k += Doubles::kLanes) {
        const Doubles values = Inside(size - j, k, Doubles::Load(from + j + k));
        (step * values).Store(columns + j + k);
        of_turn = k == 0 ? values : of_turn + values;
      }
      sum = sum + of_turn;
    }
    total = total + Doubles(grid.offset) * sum;
    columns += size;
  }
  for (int k = 0; k < kMaxLanes; k += Doubles::kLanes) Doubles(0).Store(columns + k);
  return total.Sum();
}

HWY_FLATTEN void AddToHaloOnTarget(std::span<const PanelBlock> blocks, const Grid* grids,
                                   const double* columns, double total, double* halo) {
  for (const PanelBlock& block : blocks) {
    const Grid grid = grids != nullptr ? *grids++ : Grid();
    const Doubles step(grid.step);
    const Doubles shift(grid.offset * total);
    double* to = halo + block.halo;
    const int size = block.size;
    for (int j = 0; j < size; j += kTurn) {
      H2BEM_UNROLL
      for (int k = 0; k < kTurn; k += Doubles::kLanes) {
        const Doubles term = Inside(size - j, k, step * Doubles::Load(columns + j + k) + shift);
        (Doubles::Load(to + j + k) + term).Store(to + j + k);
      }
    }
    columns += size;
  }
}

HWY_FLATTEN void AddOnTarget(const double* from, int64_t count, double* to) {
  int64_t i = 0;
  for (; i + Doubles::kLanes <= count; i += Doubles::kLanes) {
    (Doubles::Load(to + i) + Doubles::Load(from + i)).Store(to + i);
  }
  for (; i < count; ++i) to[i] += from[i];
}

}  // namespace
}  // namespace h2bem::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace h2bem {

HWY_EXPORT(GatherOnTarget);
HWY_EXPORT(AddToHaloOnTarget);
HWY_EXPORT(AddOnTarget);

double GatherColumns(std::span<const PanelBlock> blocks, const Grid* grids, const double* x,
                     double* columns) {
  return HWY_DYNAMIC_DISPATCH(GatherOnTarget)(blocks, grids, x, columns);
}

void AddColumnsToHalo(std::span<const PanelBlock> blocks, const Grid* grids, const double* columns,
                      double total, double* halo) {
  HWY_DYNAMIC_DISPATCH(AddToHaloOnTarget)(blocks, grids, columns, total, halo);
}

void AddNumbers(const double* from, int64_t count, double* to) {
  HWY_DYNAMIC_DISPATCH(AddOnTarget)(from, count, to);
}

}  // namespace h2bem
#endif
