#include "engine/device/cuda/resident_matrix.h"

#include <algorithm>
#include <utility>

#include "engine/base/status_macros.h"
#include "engine/base/threads.h"

namespace h2bem::cuda {
namespace {

// Up to this many vectors share a pass over the matrix, if they fit in half of the card's reserve.
constexpr int64_t kMostVectors = 16;

// A card keeps a basis whole, as a panel.
int64_t BasisBytes(const MatrixSide& side, int32_t cluster) {
  const MatrixView basis = side.basis(cluster);
  return basis.rows * basis.columns * basis.entry_bytes();
}

int64_t SideBytes(const MatrixSide& side) {
  int64_t bytes = side.size() * int64_t{sizeof(int32_t) + sizeof(double)};
  for (int32_t cluster = 0; cluster < std::ssize(side.bases.of_cluster); ++cluster) {
    bytes += BasisBytes(side, cluster) + int64_t{sizeof(Panel) + sizeof(PanelBlock)};
  }
  return bytes;
}

int64_t BlockBytes(const BlockStore& store) {
  return store.entries.bytes() + static_cast<int64_t>(std::span(store.layout.panels).size_bytes() +
                                                      std::span(store.layout.blocks).size_bytes());
}

int64_t Doubles(const VectorsView& vectors) {
  return vectors.length * vectors.count * (vectors.is_complex ? 2 : 1);
}

}  // namespace

int64_t ResidentMatrix::Bytes(const H2Matrix& matrix) {
  return SideBytes(matrix.rows()) + (matrix.is_symmetric() ? 0 : SideBytes(matrix.columns())) +
         BlockBytes(matrix.near()) + BlockBytes(matrix.far());
}

absl::StatusOr<std::unique_ptr<ResidentMatrix>> ResidentMatrix::Create(const H2Matrix& matrix,
                                                                       StreamPool& streams) {
  std::unique_ptr<ResidentMatrix> copy(new ResidentMatrix(streams));
  H2BEM_ASSIGN_OR_RETURN(const StreamPool::Lease stream, streams.Borrow());
  for (const BlockStore* store : {&matrix.near(), &matrix.far()}) {
    const auto& [layout, entries] = *store;
    if (layout.panels.empty()) continue;
    copy->stores_.push_back(
        {.panels = copy->tables_.Add(*stream, layout.panels),
         .count = std::ssize(layout.panels),
         .blocks = copy->tables_.Add(*stream, layout.blocks),
         .entries = copy->tables_.Add(*stream, std::span(entries.data(), entries.bytes())),
         .is_complex = matrix.is_complex()});
  }
  copy->rows_ = copy->UploadSide(matrix.rows(), *stream);
  copy->columns_ =
      matrix.is_symmetric() ? copy->rows_ : copy->UploadSide(matrix.columns(), *stream);
  H2BEM_RETURN_IF_ERROR(copy->tables_.status());
  return copy;
}

ResidentMatrix::ResidentSide ResidentMatrix::UploadSide(const MatrixSide& side,
                                                        BufferedStream& stream) {
  std::vector<Panel> panels;
  std::vector<PanelBlock> blocks;
  int64_t bytes = 0;
  std::vector<int64_t> ends;  // Where the panels of each height end.
  for (const std::vector<int32_t>& clusters : ClustersByHeight(side.tree)) {
    for (const int32_t cluster : clusters) {
      const ClusterBases::Basis& basis = side.bases.of_cluster[cluster];
      if (basis.coefficients.size == 0) continue;
      panels.push_back({.row_cluster = cluster,
                        .storage = StorageOf(side.bases.precision),
                        .rows = basis.inputs,
                        .columns = basis.coefficients.size,
                        .block_count = 1,
                        .first_block = std::ssize(blocks),
                        .place = bytes});
      blocks.push_back({.slot = basis.coefficients.slot, .size = basis.coefficients.size});
      bytes += BasisBytes(side, cluster);
    }
    ends.push_back(std::ssize(panels));
  }

  ResidentSide uploaded = {
      side.size(),
      side.bases.slots,
      {tables_.Add(stream, side.tree.permutation), tables_.Add(stream, side.scale)},
      {}};
  const PanelBatch all = {.panels = tables_.Add(stream, panels),
                          .blocks = tables_.Add(stream, blocks),
                          .entries = UploadBases(side, panels, bytes, stream)};
  if (!tables_.status().ok()) return uploaded;
  int64_t begin = 0;
  for (const int64_t end : ends) {
    if (end == begin) continue;
    PanelBatch& batch = uploaded.bases.emplace_back(all);
    batch.panels += begin;
    batch.count = end - std::exchange(begin, end);
  }
  return uploaded;
}

const std::byte* ResidentMatrix::UploadBases(const MatrixSide& side, std::span<const Panel> panels,
                                             int64_t bytes, BufferedStream& stream) {
  std::byte* on_card = tables_.AddUnfilled(stream, bytes);
  // The host stores a basis without its unit rows, and expands only so much at a time.
  const int64_t piece_bytes = std::clamp<int64_t>(stream.card().reserve_bytes() / 64, 1, 4 << 20);
  std::vector<std::byte> values;
  while (!panels.empty() && tables_.status().ok()) {
    const int64_t begin = panels.front().place;
    const std::span<const Panel> some(
        panels.begin(), std::ranges::lower_bound(panels, begin + piece_bytes, {}, &Panel::place));
    panels = panels.subspan(some.size());
    values.resize((panels.empty() ? bytes : panels.front().place) - begin);
    ParallelFor(std::ssize(some), [&](int64_t index) {
      const Panel& panel = some[index];
      side.basis(panel.row_cluster)
          .CopyEntries(0, int64_t{panel.rows.size} * panel.columns, &values[panel.place - begin]);
    });
    tables_.Fill(stream, on_card, begin, values);
  }
  return on_card;
}

absl::Status ResidentMatrix::Multiply(const ProductForm& form, const Vectors<const double>& x,
                                      const Vectors<double>& y, const Progress& progress) const {
  H2BEM_ASSIGN_OR_RETURN(const StreamPool::Lease stream, streams_.Borrow());
  const int64_t bytes_per_vector =
      (rows_.size + rows_.slots + columns_.size + columns_.slots) * (y.is_complex ? 16 : 8);
  const int64_t step =
      std::clamp<int64_t>(stream->card().reserve_bytes() / 2 / bytes_per_vector, 1, kMostVectors);
  const int64_t x_length = (form.is_transposed ? rows_ : columns_).size;
  const int64_t y_length = (form.is_transposed ? columns_ : rows_).size;
  std::span<const double> unread = x.values;
  std::span<double> unwritten = y.values;
  for (int64_t first = 0; first < x.count; first += step) {
    H2BEM_RETURN_IF_ERROR(progress.status());
    const auto count = static_cast<int32_t>(std::min(step, x.count - first));
    VectorsView in = {nullptr, x_length, count, x.is_complex};
    VectorsView out = {nullptr, y_length, count, y.is_complex};
    stream->Begin();
    in.values = stream->Scratch<double>(Doubles(in));
    stream->Send(std::as_bytes(unread.first(Doubles(in))), in.values);
    unread = unread.subspan(Doubles(in));
    out.values = stream->Scratch<double>(Doubles(out));
    QueueProduct(form, in, out, *stream);
    H2BEM_RETURN_IF_ERROR(
        stream->Fetch(out.values, std::as_writable_bytes(unwritten.first(Doubles(out)))));
    unwritten = unwritten.subspan(Doubles(out));
  }
  return progress.status();
}

void ResidentMatrix::QueueProduct(const ProductForm& form, const VectorsView& x,
                                  const VectorsView& y, BufferedStream& stream) const {
  const ResidentSide& input = form.is_transposed ? rows_ : columns_;
  const ResidentSide& output = form.is_transposed ? columns_ : rows_;
  const auto work_vectors = [&](const ResidentSide& side) {
    VectorsView work = {nullptr, side.slots, y.count, y.is_complex};
    work.values = stream.Zeros<double>(Doubles(work));
    return work;
  };
  const VectorsView in = work_vectors(input);
  const VectorsView out = work_vectors(output);
  const auto multiply = [&](const PanelBatch& batch, bool forward, bool backward,
                            const VectorsView& from, const VectorsView& to) {
    stream.Launch("MultiplyPanels", LaunchPanels, batch, forward, backward, from, to);
  };

  stream.Launch("ToClusterOrder", LaunchToClusterOrder, input.order, form.imaginary_sign, x, in);
  for (const PanelBatch& bases : input.bases) multiply(bases, false, true, in, in);
  for (const PanelBatch& store : stores_) multiply(store, form.forward, form.backward, in, out);
  for (size_t height = output.bases.size(); height-- > 0;) {
    multiply(output.bases[height], true, false, out, out);
  }
  stream.Launch("ToUserOrder", LaunchToUserOrder, output.order, form.imaginary_sign, out, y);
}

}  // namespace h2bem::cuda
