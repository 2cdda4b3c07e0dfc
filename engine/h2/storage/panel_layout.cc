#include "engine/h2/storage/panel_layout.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/base/padding.h"

namespace h2bem {
namespace {

void AddPanel(const MatrixSide& rows, const MatrixSide& columns, const BlockTree& tree,
              int32_t row_cluster, bool is_far, PanelLayout& layout) {
  Panel panel = {.row_cluster = row_cluster,
                 .ends_on_diagonal = tree.is_symmetric && !is_far,
                 .rows = rows.segment(row_cluster, is_far),
                 .first_block = std::ssize(layout.blocks)};
  if (panel.rows.size == 0) return;
  for (const int32_t cluster : is_far ? tree.rows[row_cluster].far : tree.rows[row_cluster].near) {
    const Segment segment = columns.segment(cluster, is_far);
    if (segment.size == 0) continue;
    layout.blocks.push_back({segment.slot, segment.size, cluster, panel.columns});
    panel.columns += segment.size;
    ++panel.block_count;
  }
  if (panel.block_count == 0) return;
  layout.panels.push_back(panel);
  layout.reals += layout.reals_of(panel);
}

// There should be enough bands for many threads, but each should be large beside its halo.
void DivideIntoBands(PanelLayout& layout) {
  const int64_t reals_per_band =
      std::clamp<int64_t>(layout.reals / 16, int64_t{1} << 16, int64_t{1} << 22);
  int64_t room = 0;
  for (int64_t index = 0; index < std::ssize(layout.panels); ++index) {
    if (room <= 0) {
      layout.bands.push_back({.first_panel = index});
      room = reals_per_band;
    }
    room -= layout.reals_of(layout.panels[index]);
    layout.bands.back().end_panel = index + 1;
  }
}

// Extends the last piece if `target` follows it, and cuts pieces at multiples of kRange.
void AddHaloPiece(Segment target, const Band& band, PanelLayout& layout) {
  std::vector<HaloPiece>& pieces = layout.halo_pieces;
  while (target.size > 0) {
    const int64_t in_range = target.slot % HaloPiece::kRange;
    const auto size =
        static_cast<int32_t>(std::min<int64_t>(target.size, HaloPiece::kRange - in_range));
    if (in_range > 0 && layout.halo_size > band.halo_begin &&
        pieces.back().target.slot + pieces.back().target.size == target.slot) {
      pieces.back().target.size += size;
    } else {
      pieces.push_back({layout.halo_size, {target.slot, size}});
    }
    layout.halo_size += size;
    target = {target.slot + size, target.size - size};
  }
}

void AssignHalos(size_t column_clusters, PanelLayout& layout) {
  // Both have one entry for each column cluster.
  std::vector<const Band*> last_bands(column_clusters);
  std::vector<int32_t> places(column_clusters);
  std::vector<PanelBlock> distinct;
  for (Band& band : layout.bands) {
    const Panel& last = layout.panels[band.end_panel - 1];
    const std::span<PanelBlock> blocks(
        layout.blocks.begin() + layout.panels[band.first_panel].first_block,
        layout.blocks.begin() + last.first_block + last.block_count);
    distinct.clear();
    for (const PanelBlock& block : blocks) {
      if (std::exchange(last_bands[block.column_cluster], &band) != &band)
        distinct.push_back(block);
    }
    std::ranges::sort(distinct, {}, &PanelBlock::slot);
    band.halo_begin = layout.halo_size;
    for (const PanelBlock& block : distinct) {
      places[block.column_cluster] = static_cast<int32_t>(layout.halo_size - band.halo_begin);
      AddHaloPiece({block.slot, block.size}, band, layout);
    }
    for (PanelBlock& block : blocks) block.halo = places[block.column_cluster];
    layout.halo_size += kMaxLanes;
    band.halo_size = layout.halo_size - band.halo_begin;
  }
  std::ranges::stable_sort(layout.halo_pieces, {},
                           [](const HaloPiece& piece) { return piece.target.slot; });
}

}  // namespace

PanelLayout LayOutPanels(const MatrixSide& rows, const MatrixSide& columns, const BlockTree& tree,
                         bool is_far, bool is_complex) {
  PanelLayout layout;
  layout.is_complex = is_complex;
  layout.blocks.reserve(std::accumulate(tree.rows.begin(), tree.rows.end(), size_t{0},
                                        [&](size_t sum, const BlockTree::Row& row) {
                                          return sum + (is_far ? row.far : row.near).size();
                                        }));
  for (int32_t cluster = 0; cluster < std::ssize(tree.rows); ++cluster) {
    AddPanel(rows, columns, tree, cluster, is_far, layout);
  }
  DivideIntoBands(layout);
  AssignHalos(columns.tree.clusters.size(), layout);
  layout.panels.shrink_to_fit();
  layout.halo_pieces.shrink_to_fit();
  return layout;
}

}  // namespace h2bem
