// The SIMD loops that turn a panel's entries into short ones: see storage.h.

#ifndef ENGINE_H2_NARROW_ENTRIES_H_
#define ENGINE_H2_NARROW_ENTRIES_H_

#include <cstdint>
#include <span>

#include "engine/h2/panel.h"

namespace h2bem {

// Row-major without gaps, and followed by kMaxLanes numbers that may be read.
struct SingleEntries {
  const float* values = nullptr;
  int64_t rows = 0;
  int64_t columns = 0;
  std::span<const PanelBlock> blocks;
  bool is_complex = false;  // Then every second row has imaginary parts.
};

// For each block, the finest grid that reaches all its entries. Its step is not finite if one is
// not.
void FindGrids(const SingleEntries& entries, Grid* grids);

// Rounds to the nearest step. It may write kMaxLanes numbers past the end.
void Quantize(const SingleEntries& entries, const Grid* grids, int16_t* out);

}  // namespace h2bem

#endif  // ENGINE_H2_NARROW_ENTRIES_H_
