// The SIMD loops that quantise a panel's entries: see storage.h.

#ifndef ENGINE_H2_STORAGE_NARROW_ENTRIES_H_
#define ENGINE_H2_STORAGE_NARROW_ENTRIES_H_

#include <cstdint>
#include <span>

#include "engine/h2/storage/panel.h"

namespace h2bem {

// A panel's entries, row-major without gaps, and followed by kMaxLanes numbers that may be read.
struct SingleEntries {
  const float* values = nullptr;
  int64_t rows = 0;
  int64_t columns = 0;
  std::span<const PanelBlock> blocks;
  bool is_complex = false;  // Whether every second row has imaginary parts.
};

// Finds for each block the finest grid that covers its entries. Its step is not finite if an entry
// is not.
void FindGrids(const SingleEntries& entries, Grid* grids);

// Rounds to the nearest step. It may write kMaxLanes numbers past the end.
void Quantize(const SingleEntries& entries, const Grid* grids, int16_t* out);

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_NARROW_ENTRIES_H_
