#include "engine/h2/h2_matrix.h"

#include <algorithm>

namespace h2bem {
namespace {

template <class... Values>
int64_t Bytes(const std::vector<Values>&... vectors) {
  return ((vectors.capacity() * sizeof(Values)) + ...);
}

int64_t Bytes(const MatrixSide& side) {
  return Bytes(side.tree.clusters, side.tree.permutation, side.scale, side.bases.of_cluster,
               side.bases.rows) +
         side.bases.values.bytes();
}

int64_t Bytes(const BlockStore& store) {
  const PanelLayout& layout = store.layout;
  return Bytes(layout.panels, layout.blocks, layout.bands, layout.halo_pieces) +
         store.entries.bytes();
}

}  // namespace

H2Matrix::H2Matrix(std::shared_ptr<const MatrixSide> rows,
                   std::shared_ptr<const MatrixSide> columns, BlockStore near, BlockStore far,
                   FarSum sum)
    : stored_(std::make_shared<Stored>(Stored{std::move(rows), std::move(columns), std::move(near),
                                              std::move(far), std::move(sum), nullptr})) {}

H2Matrix H2Matrix::Transposed() const {
  H2Matrix transposed = *this;
  transposed.is_transposed_ = !is_transposed_ && !is_symmetric();
  return transposed;
}

BlockView H2Matrix::block(int64_t index) const {
  const bool is_far = index >= std::ssize(near().layout.blocks);
  if (is_far) index -= std::ssize(near().layout.blocks);
  const BlockStore& store = is_far ? far() : near();
  const PanelLayout& layout = store.layout;
  const Panel& panel =
      *(std::ranges::upper_bound(layout.panels, index, {}, &Panel::first_block) - 1);
  const PanelBlock& block = layout.blocks[index];
  const Grid* grids = store.grids_of(panel);
  BlockView view = {
      panel.row_cluster,
      block.column_cluster,
      is_far,
      {.rows = panel.rows.size,
       .columns = block.size,
       .storage = panel.storage,
       .is_complex = is_complex(),
       .data = store.entries_of(panel) + block.first_column * BytesPerReal(panel.storage),
       .row_stride = int64_t{panel.columns} * (is_complex() ? 2 : 1),
       .column_stride = 1,
       .imaginary_offset = panel.columns,
       .grid = grids != nullptr ? grids[index - panel.first_block] : Grid()}};
  if (is_transposed_) {
    std::swap(view.row_cluster, view.column_cluster);
    std::swap(view.entries.rows, view.entries.columns);
    std::swap(view.entries.row_stride, view.entries.column_stride);
  }
  return view;
}

int64_t H2Matrix::bytes() const {
  return Bytes(near()) + Bytes(far()) + Bytes(rows()) + (is_symmetric() ? 0 : Bytes(columns())) +
         stored_->sum.bytes();
}

}  // namespace h2bem
