#include "server/wire/block_stream.h"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <functional>
#include <iterator>
#include <utility>

#include "engine/base/status_macros.h"
#include "server/wire/common.h"
#include "server/wire/plane_waves.h"
#include "server/wire/resources.h"

namespace h2bem::server {
namespace {

// Bounds on the encoding of a cluster, and of all that surrounds a piece's data.
constexpr int64_t kClusterBytes = 112;
constexpr int64_t kPieceOverheadBytes = 66;

v1::Cluster ClusterOf(const MatrixSide& side, int32_t number) {
  const Cluster& cluster = side.tree.clusters[number];
  v1::Cluster proto;
  proto.set_begin(cluster.begin);
  proto.set_end(cluster.end);
  if (!cluster.is_leaf()) {
    for (const int32_t child : cluster.children) proto.add_children(child);
  }
  if (cluster.size() > 0) *proto.mutable_box() = ToProto(cluster.box);
  proto.set_rank(side.rank(number));
  return proto;
}

}  // namespace

struct BlockStream::Array {
  int64_t rows = 0;
  int64_t columns = 0;
  v1::ScalarType scalar_type = v1::SCALAR_TYPE_UNSPECIFIED;
  int64_t entry_bytes = 0;
  // The entries are contiguous at `column`, or else in `matrix`.
  const void* column = nullptr;
  MatrixView matrix = {};
  // If it is set, it writes an entry instead.
  std::function<void(int64_t, char*)> write = nullptr;

  template <class Source, class Number>
  static Array Of(const Source& source, Number (*number)(const Source&, int64_t), int64_t rows,
                  int64_t columns) {
    return {.rows = rows,
            .columns = columns,
            .scalar_type = sizeof(Number) == 4 ? v1::SCALAR_TYPE_INT32 : v1::SCALAR_TYPE_FLOAT64,
            .entry_bytes = sizeof(Number),
            .write = [&source, number](int64_t entry, char* to) {
              const Number value = number(source, entry);
              std::memcpy(to, &value, sizeof(Number));
            }};
  }

  static Array Of(const MatrixView& view) {
    return {.rows = view.rows,
            .columns = view.columns,
            .scalar_type = ScalarTypeOf(view.precision(), view.is_complex),
            .entry_bytes = view.entry_bytes(),
            .matrix = view};
  }

  template <class Number>
  static Array Of(const std::vector<Number>& numbers, v1::ScalarType type) {
    return {.rows = std::ssize(numbers),
            .columns = 1,
            .scalar_type = type,
            .entry_bytes = sizeof(Number),
            .column = numbers.data()};
  }

  int64_t size() const { return rows * columns; }

  void CopyTo(v1::ArrayPiece& piece, int64_t first, int64_t count) const {
    piece.set_row_count(rows);
    piece.set_column_count(columns);
    piece.set_scalar_type(scalar_type);
    piece.set_first_entry(first);
    std::string& data = *piece.mutable_data();
    data.resize(count * entry_bytes);
    if (write) {
      for (int64_t i = 0; i < count; ++i) write(first + i, &data[i * entry_bytes]);
    } else if (column != nullptr) {
      std::memcpy(data.data(), static_cast<const char*>(column) + (first * entry_bytes),
                  data.size());
    } else {
      matrix.CopyEntries(first, count, reinterpret_cast<std::byte*>(data.data()));
    }
  }
};

BlockStream::BlockStream(std::shared_ptr<const StoredOperator> source, int64_t message_bytes)
    : source_(std::move(source)), message_bytes_(message_bytes) {
  const H2Matrix& matrix = *source_->matrix;
  const auto add_side = [this](const MatrixSide& side, v1::Side name) {
    for (const Content content :
         {Content::kPermutation, Content::kScale, Content::kClusters, Content::kBases}) {
      const bool by_cluster = content == Content::kClusters || content == Content::kBases;
      sections_.push_back({.content = content,
                           .item_count = by_cluster ? std::ssize(side.tree.clusters) : 1,
                           .side = &side,
                           .side_name = name});
    }
  };
  sections_.push_back({.content = Content::kHeader});
  add_side(matrix.rows(), v1::SIDE_ROWS);
  if (!matrix.is_symmetric()) add_side(matrix.columns(), v1::SIDE_COLUMNS);
  sections_.push_back({.content = Content::kBlocks, .item_count = matrix.block_count()});
  if (const WaveMatrix* waves = matrix.waves()) {
    waves_ = matrix.is_transposed() ? waves->parts().Transposed() : waves->parts();
    AddWaveSections();
  }
  sections_.push_back({.content = Content::kEnd});
}

void BlockStream::AddWaveSections() {
  sections_.push_back({.content = Content::kWaveGrid});
  sections_.push_back({.content = Content::kWaveCells});
  for (const v1::Side side : {v1::SIDE_ROWS, v1::SIDE_COLUMNS}) {
    for (const Content content : {Content::kWaveCorners, Content::kWaveFunctions}) {
      const Section section = {.content = content, .side_name = side};
      if (WaveArrayOf(section).size() > 0) sections_.push_back(section);
    }
    if (waves_.rows == waves_.columns) break;
  }
}

BlockStream::Array BlockStream::WaveArrayOf(const Section& section) const {
  if (section.content == Content::kWaveCells)
    return Array::Of(waves_, CellNumber, std::ssize(waves_.cells), kNumbersOfACell);
  const WaveSide& side = section.side_name == v1::SIDE_ROWS ? *waves_.rows : *waves_.columns;
  return section.content == Content::kWaveCorners
             ? Array::Of(side, CornerNumber, std::ssize(side.pieces), kCornerNumbers)
             : Array::Of(side, FunctionNumber, std::ssize(side.pieces), kFunctionNumbers);
}

absl::StatusOr<BlockStream> BlockStream::Open(std::shared_ptr<const StoredOperator> source,
                                              const std::string& resume_token,
                                              int64_t message_bytes) {
  BlockStream stream(std::move(source), message_bytes);
  if (!resume_token.empty()) {
    H2BEM_ASSIGN_OR_RETURN(stream.cursor_,
                           ParseResumeToken(stream.source_->description, resume_token));
    if (!stream.IsValid(stream.cursor_)) return MalformedResumeToken(resume_token);
    stream.SkipToNextItem();
  }
  return stream;
}

bool BlockStream::done() const { return cursor_.section == std::ssize(sections_); }

v1::StreamBlocksResponse BlockStream::Next() {
  v1::StreamBlocksResponse message;
  const int64_t section = cursor_.section;
  for (int64_t room = message_bytes_; room > 0 && cursor_.section == section;) {
    room -= AddItem(room, message);
    SkipToNextItem();
  }
  message.set_resume_token(MakeResumeToken(source_->description, cursor_));
  return message;
}

BlockStream::Array BlockStream::ArrayOf(const Section& section, int64_t item) const {
  switch (section.content) {
    case Content::kPermutation:
      return Array::Of(section.side->tree.permutation, v1::SCALAR_TYPE_INT32);
    case Content::kScale:
      return Array::Of(section.side->scale, v1::SCALAR_TYPE_FLOAT64);
    case Content::kBases:
      return Array::Of(section.side->basis(static_cast<int32_t>(item)));
    case Content::kBlocks:
      return Array::Of(source_->matrix->block(item).entries);
    case Content::kWaveCells:
    case Content::kWaveCorners:
    case Content::kWaveFunctions:
      return WaveArrayOf(section);
    default:
      return {};
  }
}

bool BlockStream::IsValid(const StreamCursor& cursor) const {
  if (cursor.section >= std::ssize(sections_)) {
    return cursor.section == std::ssize(sections_) && cursor.item == 0 && cursor.entry == 0;
  }
  const Section& section = sections_[cursor.section];
  return cursor.item < section.item_count &&
         (cursor.entry == 0 || cursor.entry < ArrayOf(section, cursor.item).size());
}

void BlockStream::SkipToNextItem() {
  while (!done()) {
    const Section& section = sections_[cursor_.section];
    if (cursor_.item == section.item_count) {
      cursor_ = {.section = cursor_.section + 1};
    } else if (section.content == Content::kBases && ArrayOf(section, cursor_.item).size() == 0) {
      ++cursor_.item;
    } else {
      return;
    }
  }
}

v1::BlockStreamHeader BlockStream::Header() const {
  const H2Matrix& matrix = *source_->matrix;
  v1::BlockStreamHeader header;
  *header.mutable_source() = ToProto(source_->description);
  header.set_row_cluster_count(std::ssize(matrix.rows().tree.clusters));
  header.set_column_cluster_count(std::ssize(matrix.columns().tree.clusters));
  header.set_block_count(matrix.block_count());
  int64_t data_bytes = 0;
  for (const Section& section : sections_) {
    for (int64_t item = 0; item < section.item_count; ++item) {
      const Array array = ArrayOf(section, item);
      data_bytes += array.size() * array.entry_bytes;
    }
  }
  header.set_data_bytes(data_bytes);
  return header;
}

int64_t BlockStream::AddItem(int64_t room, v1::StreamBlocksResponse& message) {
  const Section& section = sections_[cursor_.section];
  if (section.content == Content::kHeader) {
    *message.mutable_header() = Header();
    ++cursor_.item;
    return room;
  }
  if (section.content == Content::kWaveGrid) {
    *message.mutable_wave_grid() = WaveGridOf(waves_);
    ++cursor_.item;
    return room;
  }
  if (section.content == Content::kEnd) {
    message.mutable_end();
    ++cursor_.item;
    return room;
  }
  if (section.content == Content::kClusters) {
    v1::ClusterBatch& batch = *message.mutable_clusters();
    batch.set_side(section.side_name);
    if (batch.clusters().empty()) batch.set_first_cluster(cursor_.item);
    *batch.add_clusters() = ClusterOf(*section.side, static_cast<int32_t>(cursor_.item++));
    return kClusterBytes;
  }

  const Array array = ArrayOf(section, cursor_.item);
  const int64_t count =
      std::min(array.size() - cursor_.entry, std::max<int64_t>(room / array.entry_bytes, 1));
  array.CopyTo(AddPiece(message), cursor_.entry, count);
  cursor_.entry += count;
  if (cursor_.entry < array.size()) return room;
  cursor_.entry = 0;
  ++cursor_.item;
  return kPieceOverheadBytes + (count * array.entry_bytes);
}

v1::ArrayPiece& BlockStream::AddPiece(v1::StreamBlocksResponse& message) const {
  const Section& section = sections_[cursor_.section];
  if (section.content == Content::kBlocks) {
    const BlockView view = source_->matrix->block(cursor_.item);
    v1::Block& block = *message.mutable_blocks()->add_blocks();
    block.set_row_cluster(view.row_cluster);
    block.set_column_cluster(view.column_cluster);
    block.set_kind(view.is_far ? v1::Block::KIND_FAR : v1::Block::KIND_NEAR);
    if (view.entries.storage == Storage::kQuantized) {
      block.set_grid_step(view.entries.grid.step);
      block.set_grid_offset(view.entries.grid.offset);
    }
    return *block.mutable_piece();
  }
  if (section.content == Content::kBases) {
    message.mutable_bases()->set_side(section.side_name);
    v1::Basis& basis = *message.mutable_bases()->add_bases();
    basis.set_cluster(cursor_.item);
    return *basis.mutable_piece();
  }
  if (section.content >= Content::kWaveCells) {
    v1::WaveArray& array = *message.mutable_wave_array();
    array.set_kind(static_cast<v1::WaveArray::Kind>(v1::WaveArray::KIND_CELLS +
                                                    static_cast<int>(section.content) -
                                                    static_cast<int>(Content::kWaveCells)));
    array.set_side(section.side_name);
    return *array.mutable_piece();
  }
  v1::SideArray& array = section.content == Content::kScale ? *message.mutable_scale()
                                                            : *message.mutable_permutation();
  array.set_side(section.side_name);
  return *array.mutable_piece();
}

}  // namespace h2bem::server
