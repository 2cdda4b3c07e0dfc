#include "server/wire/operator_upload.h"

#include <algorithm>
#include <cstring>
#include <limits>
#include <utility>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/time/clock.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "server/base/memory_reservation.h"
#include "server/base/names.h"
#include "server/wire/common.h"
#include "server/wire/descriptions.h"
#include "server/wire/operator_spec.h"
#include "server/wire/plane_waves.h"
#include "server/wire/wire.h"

namespace h2bem::server {
namespace {

absl::Status Broken(absl::string_view fault) {
  return absl::InvalidArgumentError(absl::StrCat("the uploaded operator is not sound: ", fault));
}

// Narrows a cluster's number to 32 bits. A number that is out of range stays out of range.
int32_t ClusterNumber(int64_t number) {
  return static_cast<int32_t>(std::clamp<int64_t>(number, -1, std::numeric_limits<int32_t>::max()));
}

int64_t EntryBytes(v1::ScalarType type) {
  if (type == v1::SCALAR_TYPE_COMPLEX128) return 16;
  return type == v1::SCALAR_TYPE_FLOAT64 || type == v1::SCALAR_TYPE_COMPLEX64 ? 8 : 4;
}

}  // namespace

absl::Status OperatorUpload::Add(const v1::StreamBlocksResponse& message) {
  if (has_ended_ || message.has_header() == description_.has_value()) {
    return Broken("the header must come first and once, and the end last");
  }
  H2BEM_RETURN_IF_ERROR(message.has_header() ? Begin(message.header()) : Store(message));
  if (data_bytes_ > header_.data_bytes() || std::ssize(blocks_) > header_.block_count())
    return Broken("it has more than its header says");
  // There must be room for the bytes still to come, and for the matrix that will be made of all.
  return MemoryReservation::Check(2.0 * header_.data_bytes() - data_bytes_,
                                  "the upload of this operator");
}

absl::Status OperatorUpload::Begin(const v1::BlockStreamHeader& header) {
  constexpr size_t kMostHeaderBytes = 1 << 16;
  if (header.ByteSizeLong() > kMostHeaderBytes) return Broken("its header is too long");
  H2BEM_ASSIGN_OR_RETURN(description_,
                         WithinField("part.header.source", ParseOperator(header.source())));
  header_ = header;
  return absl::OkStatus();
}

absl::Status OperatorUpload::Store(const v1::StreamBlocksResponse& message) {
  if (message.has_permutation() || message.has_scale()) {
    const v1::SideArray& array = message.has_scale() ? message.scale() : message.permutation();
    H2BEM_ASSIGN_OR_RETURN(SideBytes* const side, SideOf(array.side()));
    return message.has_scale() ? Append(array.piece(), v1::SCALAR_TYPE_FLOAT64, side->scale)
                               : Append(array.piece(), v1::SCALAR_TYPE_INT32, side->permutation);
  }
  if (message.has_wave_grid() || message.has_wave_array()) return AddWaves(message);
  if (message.has_clusters()) return AddClusters(message.clusters());
  for (const v1::Basis& basis : message.bases().bases()) {
    H2BEM_ASSIGN_OR_RETURN(SideBytes* const side, SideOf(message.bases().side()));
    if (basis.cluster() < 0 || basis.cluster() >= std::ssize(side->parts.bases))
      return Broken("a basis has no cluster");
    H2BEM_RETURN_IF_ERROR(Append(basis.piece(), ScalarTypeOf(description_->precision, false),
                                 side->parts.bases[basis.cluster()]));
  }
  for (const v1::Block& block : message.blocks().blocks()) H2BEM_RETURN_IF_ERROR(AddBlock(block));
  has_ended_ = message.has_end();
  if (message.part_case() != v1::StreamBlocksResponse::PART_NOT_SET) return absl::OkStatus();
  return Broken("a part is empty, or needs a newer server");
}

absl::StatusOr<OperatorUpload::SideBytes*> OperatorUpload::SideOf(v1::Side side) {
  if (side == v1::SIDE_ROWS) return &sides_.front();
  if (side == v1::SIDE_COLUMNS && !description_->is_symmetric) return &sides_.back();
  return Broken(absl::StrCat("it has no side ", side));
}

absl::Status OperatorUpload::Append(const v1::ArrayPiece& piece, v1::ScalarType type,
                                    std::string& bytes) {
  if (piece.scalar_type() != type || piece.first_entry() != std::ssize(bytes) / EntryBytes(type) ||
      piece.data().empty() || piece.data().size() % EntryBytes(type) != 0) {
    return Broken("a piece has the wrong type, or does not continue its array");
  }
  bytes += piece.data();
  data_bytes_ += std::ssize(piece.data());
  return absl::OkStatus();
}

absl::Status OperatorUpload::AddClusters(const v1::ClusterBatch& batch) {
  H2BEM_ASSIGN_OR_RETURN(SideBytes* const side, SideOf(batch.side()));
  SideParts& parts = side->parts;
  // A tree has fewer than twice as many clusters as unknowns.
  if (batch.first_cluster() != std::ssize(parts.ranks) ||
      parts.ranks.size() + batch.clusters().size() >
          2 * side->permutation.size() / sizeof(int32_t)) {
    return Broken("its clusters are out of order, or too many");
  }
  for (const v1::Cluster& given : batch.clusters()) {
    Cluster cluster = {.begin = given.begin(),
                       .end = given.end(),
                       .box = {ParsePoint(given.box().low()), ParsePoint(given.box().high())}};
    if (!given.children().empty()) {
      if (given.children_size() != 2 || given.children(0) == 0)
        return Broken("a cluster must have two children or none");
      cluster.children = {ClusterNumber(given.children(0)), ClusterNumber(given.children(1))};
    }
    parts.tree.clusters.push_back(cluster);
    parts.ranks.push_back(given.rank());
    parts.bases.emplace_back();
  }
  return absl::OkStatus();
}

absl::Status OperatorUpload::AddBlock(const v1::Block& block) {
  if (block.kind() != v1::Block::KIND_NEAR && block.kind() != v1::Block::KIND_FAR)
    return Broken("a block is of an unknown kind");
  const v1::ScalarType type = block.piece().scalar_type();
  if (block.piece().first_entry() == 0 || blocks_.empty()) {
    const bool is_single = type == v1::SCALAR_TYPE_FLOAT32 || type == v1::SCALAR_TYPE_COMPLEX64;
    blocks_.push_back({ClusterNumber(block.row_cluster()),
                       ClusterNumber(block.column_cluster()),
                       block.kind() == v1::Block::KIND_FAR,
                       is_single ? Precision::kSingle : Precision::kDouble,
                       type == v1::SCALAR_TYPE_COMPLEX64 || type == v1::SCALAR_TYPE_COMPLEX128,
                       {block.grid_step(), block.grid_offset()},
                       {}});
  }
  UploadedBlock& last = blocks_.back();
  if (last.row_cluster != block.row_cluster() || last.column_cluster != block.column_cluster())
    return Broken("a piece does not continue its block");
  return Append(block.piece(), ScalarTypeOf(last.precision, last.is_complex), last.data);
}

absl::Status OperatorUpload::AddWaves(const v1::StreamBlocksResponse& message) {
  if (!waves_ && message.has_wave_grid()) {
    waves_.emplace().grid = message.wave_grid();
    return absl::OkStatus();
  }
  if (!waves_ || message.has_wave_grid())
    return Broken("the grid of its plane waves must come once, before their arrays");
  const v1::WaveArray& array = message.wave_array();
  if (array.kind() == v1::WaveArray::KIND_CELLS)
    return Append(array.piece(), v1::SCALAR_TYPE_INT32, waves_->cells);
  if (array.side() != v1::SIDE_ROWS &&
      (array.side() != v1::SIDE_COLUMNS || waves_->grid.one_side()))
    return Broken(absl::StrCat("its plane waves have no side ", array.side()));
  const size_t side = array.side() == v1::SIDE_ROWS ? 0 : 1;
  if (array.kind() == v1::WaveArray::KIND_CORNERS)
    return Append(array.piece(), v1::SCALAR_TYPE_FLOAT64, waves_->corners[side]);
  if (array.kind() == v1::WaveArray::KIND_FUNCTIONS)
    return Append(array.piece(), v1::SCALAR_TYPE_INT32, waves_->functions[side]);
  return Broken("an array of its plane waves is of an unknown kind");
}

absl::StatusOr<std::unique_ptr<WaveMatrix>> OperatorUpload::FinishWaves(bool is_transposed) {
  const OperatorDescription& description = description_.value();
  if (waves_.has_value() != (description.summary.wave_levels > 0) ||
      (waves_ && !description.is_complex)) {
    return absl::InvalidArgumentError("its header and its parts differ in having plane waves");
  }
  if (!waves_) return nullptr;
  H2BEM_ASSIGN_OR_RETURN(WaveArrays arrays, ParseWaveGrid(waves_->grid));
  arrays.cells = FromBytes<int32_t>(waves_->cells);
  for (size_t side = 0; side < 2; ++side) {
    arrays.sides[side] = {
        side == 0 || description.is_symmetric ? description.row_count : description.column_count,
        FromBytes<double>(std::exchange(waves_->corners[side], {})),
        FromBytes<int32_t>(std::exchange(waves_->functions[side], {}))};
  }
  return RestoreWaves(arrays, is_transposed, Progress());
}

std::string OperatorUpload::Name() const {
  std::string name = OperatorName(description_->spec);
  const auto add = [&name](const std::string& label, absl::string_view bytes) {
    name = NameFromContent(kOperators, {name, label, bytes});
  };
  for (const SideBytes& side : sides_) {
    add(side.permutation, side.scale);
    for (size_t k = 0; const Cluster& cluster : side.parts.tree.clusters) {
      add(absl::StrFormat("%d %d", cluster.begin, cluster.end), side.parts.bases[k++]);
    }
  }
  for (const UploadedBlock& block : blocks_) {
    add(absl::StrFormat("%d %d %d %d", block.row_cluster, block.column_cluster, block.is_far,
                        block.is_complex),
        block.data);
  }
  if (!waves_) return name;
  add(waves_->grid.SerializeAsString(), waves_->cells);
  for (size_t side = 0; side < 2; ++side) add(waves_->functions[side], waves_->corners[side]);
  return name;
}

absl::StatusOr<std::shared_ptr<const MatrixSide>> OperatorUpload::FinishSide(size_t index,
                                                                             int64_t size) {
  SideBytes side = std::move(sides_[index]);
  side.parts.precision = description_->precision;
  side.parts.tree.permutation = FromBytes<int32_t>(side.permutation);
  side.parts.scale = FromBytes<double>(side.scale);
  if (std::ssize(side.parts.scale) != size)
    return absl::InvalidArgumentError("a side has another size than its header says");
  return RestoreSide(std::move(side.parts));
}

absl::StatusOr<OperatorUpload::Uploaded> OperatorUpload::Finish() && {
  if (!has_ended_ || data_bytes_ != header_.data_bytes() ||
      std::ssize(blocks_) != header_.block_count()) {
    return Broken("it lacks its end, or has less than its header says");
  }
  OperatorDescription& description = *description_;
  description.name = Name();
  const auto build = [&]() -> absl::StatusOr<H2Matrix> {
    H2BEM_ASSIGN_OR_RETURN(auto rows, FinishSide(0, description.row_count));
    auto columns = rows;
    if (!description.is_symmetric) {
      H2BEM_ASSIGN_OR_RETURN(columns, FinishSide(1, description.column_count));
    }
    // Store it the way that its assembly did, so that its products have the same bits.
    const bool is_transposed =
        !description.is_symmetric && IsStoredTransposed(description.spec.options);
    if (is_transposed) std::swap(rows, columns);
    H2BEM_ASSIGN_OR_RETURN(
        BlockStore near,
        FieldOfBlocks(*rows, *columns, false, description.is_complex, is_transposed, blocks_));
    H2BEM_ASSIGN_OR_RETURN(
        BlockStore far,
        FieldOfBlocks(*rows, *columns, true, description.is_complex, is_transposed, blocks_));
    H2BEM_ASSIGN_OR_RETURN(std::unique_ptr<WaveMatrix> waves, FinishWaves(is_transposed));
    const H2Matrix stored(rows, columns, std::move(near), std::move(far), FarSum{std::move(waves)});
    return is_transposed ? stored.Transposed() : stored;
  };
  const absl::StatusOr<H2Matrix> matrix = build();
  if (!matrix.ok())
    return absl::IsInvalidArgument(matrix.status()) ? Broken(matrix.status().message())
                                                    : matrix.status();
  description.uid = RandomId();
  description.create_time = absl::Now();
  description.column_count = matrix->columns().size();
  description.bytes = matrix->bytes();
  description.is_uploaded = true;
  return Uploaded{std::move(description), std::make_unique<H2Matrix>(*matrix)};
}

}  // namespace h2bem::server
