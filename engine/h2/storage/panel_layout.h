// How the near or the far blocks form panels, and how a product divides those among threads.
//
// Panels are listed in the preorder of their row clusters, which is the order in which a product
// reads them.
//
// A transposed product makes many panels add to the same slots. So a band of consecutive panels
// adds into a halo of its own, with room for each segment that it touches, and the halos are summed
// afterwards. Bands do not depend on the number of threads, so neither does the result.

#ifndef ENGINE_H2_STORAGE_PANEL_LAYOUT_H_
#define ENGINE_H2_STORAGE_PANEL_LAYOUT_H_

#include <cstdint>
#include <span>
#include <vector>

#include "engine/h2/matrix_side.h"
#include "engine/h2/storage/panel.h"
#include "engine/h2/trees/block_tree.h"

namespace h2bem {

struct Band {
  int64_t first_panel = 0;
  int64_t end_panel = 0;
  int64_t halo_begin = 0;  // Its start in the array of all halos.
  int64_t halo_size = 0;   // This includes room for a SIMD vector past its last piece.
};

// A stretch of a halo, and the slots that it adds to.
struct HaloPiece {
  // No piece crosses a multiple of this, so a thread can own the slots in between.
  static constexpr int64_t kRange = 4096;

  int64_t halo = 0;  // Its start in the array of all halos.
  Segment target;
};

struct PanelLayout {
  std::vector<Panel> panels;
  std::vector<PanelBlock> blocks;
  bool is_complex = false;
  int64_t reals = 0;

  std::vector<Band> bands;
  std::vector<HaloPiece> halo_pieces;  // They are sorted by slot, then by band.
  int64_t halo_size = 0;

  int64_t real_rows(const Panel& panel) const {
    return int64_t{panel.rows.size} * (is_complex ? 2 : 1);
  }
  int64_t reals_of(const Panel& panel) const { return real_rows(panel) * panel.columns; }

  std::span<const PanelBlock> blocks_of(const Panel& panel) const {
    return std::span(blocks).subspan(panel.first_block, panel.block_count);
  }
};

PanelLayout LayOutPanels(const MatrixSide& rows, const MatrixSide& columns, const BlockTree& tree,
                         bool is_far, bool is_complex);

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_PANEL_LAYOUT_H_
