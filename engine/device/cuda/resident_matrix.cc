#include "engine/device/cuda/resident_matrix.h"

#include <algorithm>
#include <span>
#include <utility>

#include "engine/base/padding.h"
#include "engine/base/status_macros.h"

namespace h2bem::cuda {
namespace {

// Up to this many vectors share a pass over the matrix, if they fit in half of the card's reserve.
constexpr int64_t kMostVectors = 16;

template <class Values>
int64_t BytesOf(const Values& values) {
  return static_cast<int64_t>(std::span(values).size_bytes());
}

std::span<const std::byte> Contents(const Arena& arena) {
  return {arena.data(), static_cast<size_t>(arena.bytes())};
}

int64_t SideBytes(const MatrixSide& side) {
  int64_t strips = 0;
  for (const ClusterBases::Basis& basis : side.bases.of_cluster)
    strips += DivideRoundingUp(basis.inputs.size, kStripRows);
  return BytesOf(side.tree.permutation) + BytesOf(side.scale) + BytesOf(side.bases.rows) +
         side.bases.values.bytes() + strips * int64_t{sizeof(BasisStrip)};
}

int64_t CountStrips(const PanelLayout& layout) {
  int64_t strips = 0;
  for (const Panel& panel : layout.panels) {
    strips += DivideRoundingUp(panel.rows.size, kStripRows) *
              DivideRoundingUp(panel.columns, kPanelStripColumns);
  }
  return strips;
}

int64_t BlockBytes(const BlockStore& store) {
  return store.entries.bytes() + BytesOf(store.layout.panels) + BytesOf(store.layout.blocks) +
         CountStrips(store.layout) * int64_t{sizeof(PanelStrip)};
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
  for (const BlockStore* store : {&matrix.near(), &matrix.far()}) {
    if (!store->layout.panels.empty()) copy->stores_.push_back(copy->UploadBlocks(*store));
  }
  copy->rows_ = copy->UploadSide(matrix.rows());
  copy->columns_ = matrix.is_symmetric() ? copy->rows_ : copy->UploadSide(matrix.columns());
  H2BEM_RETURN_IF_ERROR(copy->tables_.status());
  return copy;
}

PanelBatch ResidentMatrix::UploadBlocks(const BlockStore& store) {
  const std::vector<Panel>& panels = store.layout.panels;
  std::vector<PanelStrip> strips;
  strips.reserve(CountStrips(store.layout));
  for (int32_t index = 0; index < std::ssize(panels); ++index) {
    for (int32_t row = 0; row < panels[index].rows.size; row += kStripRows) {
      for (int32_t column = 0; column < panels[index].columns; column += kPanelStripColumns)
        strips.push_back({index, row, column});
    }
  }
  return {.strips = tables_.Add(streams_, strips),
          .count = std::ssize(strips),
          .panels = tables_.Add(streams_, panels),
          .blocks = tables_.Add(streams_, store.layout.blocks),
          .entries = tables_.Add(streams_, Contents(store.entries)),
          .is_complex = store.layout.is_complex};
}

ResidentMatrix::ResidentSide ResidentMatrix::UploadSide(const MatrixSide& side) {
  std::vector<BasisStrip> strips;
  std::vector<int64_t> ends;  // Where the strips of each height end.
  for (const std::vector<int32_t>& clusters : ClustersByHeight(side.tree)) {
    for (const int32_t cluster : clusters) {
      const auto& [coefficients, inputs, offset, stored_rows] = side.bases.of_cluster[cluster];
      for (int32_t row = 0; row < inputs.size && coefficients.size > 0; row += kStripRows) {
        strips.push_back(
            {coefficients, {inputs.slot + row, std::min(kStripRows, inputs.size - row)}, offset});
      }
    }
    ends.push_back(std::ssize(strips));
  }

  ResidentSide uploaded = {
      side.size(),
      side.bases.slots,
      {tables_.Add(streams_, side.tree.permutation), tables_.Add(streams_, side.scale)},
      {}};
  const BasisBatch all = {.strips = tables_.Add(streams_, strips),
                          .rows = tables_.Add(streams_, side.bases.rows),
                          .values = tables_.Add(streams_, Contents(side.bases.values)),
                          .precision = side.bases.precision};
  if (!tables_.status().ok()) return uploaded;
  int64_t begin = 0;
  for (const int64_t end : ends) {
    if (end == begin) continue;
    BasisBatch& batch = uploaded.bases.emplace_back(all);
    batch.strips += begin;
    batch.count = end - std::exchange(begin, end);
  }
  return uploaded;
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
    stream->Send(std::as_bytes(unread.first(Doubles(in))), in.values, Haste::kFull);
    unread = unread.subspan(Doubles(in));
    out.values = stream->Scratch<double>(Doubles(out));
    QueueProduct(form, in, out, *stream);
    H2BEM_RETURN_IF_ERROR(stream->Fetch(
        out.values, std::as_writable_bytes(unwritten.first(Doubles(out))), Haste::kFull));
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

  stream.Launch("ToClusterOrder", LaunchToClusterOrder, input.order, form.imaginary_sign, x, in);
  for (const BasisBatch& bases : input.bases)
    stream.Launch("MultiplyBases", LaunchBases, bases, /*is_upward=*/true, in);
  for (const PanelBatch& store : stores_)
    stream.Launch("MultiplyPanels", LaunchPanels, store, form.forward, form.backward, in, out);
  for (size_t height = output.bases.size(); height-- > 0;)
    stream.Launch("MultiplyBases", LaunchBases, output.bases[height], /*is_upward=*/false, out);
  stream.Launch("ToUserOrder", LaunchToUserOrder, output.order, form.imaginary_sign, out, y);
}

}  // namespace h2bem::cuda
