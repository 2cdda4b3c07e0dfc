// A panel is all the far blocks of one row cluster side by side, or all its near blocks: one dense
// row-major matrix with long rows, so that short blocks waste no SIMD lanes. In a complex panel a
// row's real parts are followed by its imaginary parts.

#ifndef ENGINE_H2_STORAGE_PANEL_H_
#define ENGINE_H2_STORAGE_PANEL_H_

#include <cstdint>

#include "engine/h2/storage/storage.h"

namespace h2bem {

// Consecutive slots of a work vector: see matrix_side.h.
struct Segment {
  int64_t slot = 0;
  int32_t size = 0;
};

struct PanelBlock {
  int64_t slot = 0;  // The first slot of its columns.
  int32_t size = 0;
  int32_t column_cluster = 0;
  int32_t first_column = 0;  // Where the block starts in the panel.
  int32_t halo = 0;          // Where its columns lie in the band's halo.
};

struct Panel {
  int32_t row_cluster = 0;
  // Whether its last block is t × t of a symmetric matrix, which has no mirror image.
  bool ends_on_diagonal = false;
  Storage storage = Storage::kDouble;
  Segment rows;
  int32_t columns = 0;
  int32_t block_count = 0;
  int64_t first_block = 0;
  // The byte offset of its entries in the arena. Quantised ones follow a Grid for each block.
  int64_t place = 0;
};

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_PANEL_H_
