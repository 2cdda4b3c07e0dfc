#include "client/local/operator_builder.h"

#include <complex>
#include <cstdint>
#include <iterator>
#include <type_traits>
#include <variant>
#include <vector>

#include "absl/strings/str_cat.h"
#include "client/base/bytes.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/messages/convert.h"
#include "h2bem/v1/common.pb.h"

namespace h2bem::client {
namespace {

absl::Status Unknown(const char* field, int value) {
  return absl::UnimplementedError(
      absl::StrCat("a ", field, " is ", value, ", which needs a newer h2bem"));
}

// Appends the piece as numbers of the type Stored, converted to Entry.
template <class Stored, class Entry>
absl::Status AppendNumbers(const v1::ArrayPiece& piece, std::vector<Entry>& entries) {
  if (piece.first_entry() != std::ssize(entries) || piece.data().size() % sizeof(Stored) != 0) {
    return absl::DataLossError("a piece does not continue its array");
  }
  if constexpr (std::is_same_v<Stored, Entry>) {
    AppendFromBytes(piece.data(), entries);
  } else {
    std::vector<Stored> stored;
    AppendFromBytes(piece.data(), stored);
    entries.insert(entries.end(), stored.begin(), stored.end());
  }
  return absl::OkStatus();
}

template <class Entry>
absl::Status AppendEntries(const v1::ArrayPiece& piece, DenseMatrix& matrix) {
  if (piece.row_count() < 1 || piece.column_count() < 1) {
    return absl::DataLossError("a piece belongs to an empty matrix");
  }
  if (matrix.rows == 0) {
    matrix = {.rows = piece.row_count(),
              .columns = piece.column_count(),
              .entries = std::vector<Entry>()};
  }
  auto* entries = std::get_if<std::vector<Entry>>(&matrix.entries);
  if (entries == nullptr || piece.row_count() != matrix.rows ||
      piece.column_count() != matrix.columns) {
    return absl::DataLossError("the pieces of a matrix differ in its size or type");
  }
  return AppendNumbers<Entry>(piece, *entries);
}

absl::Status AppendPiece(const v1::ArrayPiece& piece, DenseMatrix& matrix) {
  switch (piece.scalar_type()) {
    case v1::SCALAR_TYPE_FLOAT32:
      return AppendEntries<float>(piece, matrix);
    case v1::SCALAR_TYPE_FLOAT64:
      return AppendEntries<double>(piece, matrix);
    case v1::SCALAR_TYPE_COMPLEX64:
      return AppendEntries<std::complex<float>>(piece, matrix);
    case v1::SCALAR_TYPE_COMPLEX128:
      return AppendEntries<std::complex<double>>(piece, matrix);
    default:
      return Unknown("matrix's scalar type", piece.scalar_type());
  }
}

absl::Status AppendPermutation(const v1::ArrayPiece& piece, MatrixSide& side) {
  if (piece.scalar_type() != v1::SCALAR_TYPE_INT32) {
    return Unknown("permutation's scalar type", piece.scalar_type());
  }
  return AppendNumbers<int32_t>(piece, side.permutation);
}

absl::Status AppendScale(const v1::ArrayPiece& piece, MatrixSide& side) {
  switch (piece.scalar_type()) {
    case v1::SCALAR_TYPE_FLOAT32:
      return AppendNumbers<float>(piece, side.scale);
    case v1::SCALAR_TYPE_FLOAT64:
      return AppendNumbers<double>(piece, side.scale);
    default:
      return Unknown("scale's scalar type", piece.scalar_type());
  }
}

absl::Status AppendClusters(const v1::ClusterBatch& batch, MatrixSide& side) {
  if (batch.first_cluster() != std::ssize(side.clusters)) {
    return absl::DataLossError("a batch of clusters is out of order");
  }
  for (const v1::Cluster& cluster : batch.clusters()) {
    side.clusters.push_back({.begin = cluster.begin(),
                             .end = cluster.end(),
                             .children = {cluster.children().begin(), cluster.children().end()},
                             .box = FromMessage(cluster.box()),
                             .rank = cluster.rank(),
                             .basis = {}});
  }
  return absl::OkStatus();
}

absl::Status AppendBases(const v1::BasisBatch& batch, MatrixSide& side) {
  for (const v1::Basis& basis : batch.bases()) {
    if (basis.cluster() < 0 || basis.cluster() >= std::ssize(side.clusters)) {
      return absl::DataLossError(
          absl::StrCat("a basis names the unknown cluster ", basis.cluster()));
    }
    CLIENT_RETURN_IF_ERROR(AppendPiece(basis.piece(), side.clusters[basis.cluster()].basis));
  }
  return absl::OkStatus();
}

absl::Status AppendBlocks(const v1::BlockBatch& batch, std::vector<MatrixBlock>& blocks) {
  for (const v1::Block& block : batch.blocks()) {
    const bool is_far = block.kind() == v1::Block::KIND_FAR;
    if (!is_far && block.kind() != v1::Block::KIND_NEAR)
      return Unknown("block's kind", block.kind());
    if (block.piece().first_entry() == 0) {
      blocks.push_back({.row_cluster = block.row_cluster(),
                        .column_cluster = block.column_cluster(),
                        .is_far = is_far,
                        .entries = {}});
    } else if (blocks.empty() || blocks.back().row_cluster != block.row_cluster() ||
               blocks.back().column_cluster != block.column_cluster() ||
               blocks.back().is_far != is_far) {
      return absl::DataLossError("a piece does not continue its block");
    }
    CLIENT_RETURN_IF_ERROR(AppendPiece(block.piece(), blocks.back().entries));
  }
  return absl::OkStatus();
}

}  // namespace

absl::Status OperatorBuilder::Add(const v1::StreamBlocksResponse& message) {
  CLIENT_RETURN_IF_ERROR(Blame(tally_.Add(message)));
  return Blame(Store(message));
}

absl::StatusOr<LocalOperator> OperatorBuilder::Finish() && {
  if (!tally_.has_ended()) return Blame(absl::DataLossError("its end is missing"));
  absl::StatusOr<LocalOperator> built = LocalOperator::Create(std::move(info_), std::move(matrix_));
  if (!built.ok()) return Blame(built.status());
  return built;
}

absl::Status OperatorBuilder::Store(const v1::StreamBlocksResponse& message) {
  if (message.header().source().summary().wave_level_count() > 0 || message.has_wave_grid() ||
      message.has_wave_array()) {
    return absl::UnimplementedError(
        "the operator has plane waves, which only a server multiplies. Save it and upload it, or "
        "assemble it in the form of blocks");
  }
  if (message.has_header()) {
    info_ = FromMessage(message.header().source());
    matrix_.is_complex = info_.is_complex;
    if (!info_.is_symmetric) matrix_.own_columns = MatrixSide();
  } else if (message.has_permutation()) {
    CLIENT_ASSIGN_OR_RETURN(MatrixSide* const side, FindSide(message.permutation().side()));
    return AppendPermutation(message.permutation().piece(), *side);
  } else if (message.has_scale()) {
    CLIENT_ASSIGN_OR_RETURN(MatrixSide* const side, FindSide(message.scale().side()));
    return AppendScale(message.scale().piece(), *side);
  } else if (message.has_clusters()) {
    CLIENT_ASSIGN_OR_RETURN(MatrixSide* const side, FindSide(message.clusters().side()));
    return AppendClusters(message.clusters(), *side);
  } else if (message.has_bases()) {
    CLIENT_ASSIGN_OR_RETURN(MatrixSide* const side, FindSide(message.bases().side()));
    return AppendBases(message.bases(), *side);
  } else if (message.has_blocks()) {
    return AppendBlocks(message.blocks(), matrix_.blocks);
  }
  return absl::OkStatus();
}

absl::StatusOr<MatrixSide*> OperatorBuilder::FindSide(v1::Side side) {
  if (side == v1::SIDE_ROWS) return &matrix_.rows;
  if (side == v1::SIDE_COLUMNS && matrix_.own_columns) return &*matrix_.own_columns;
  return absl::DataLossError(absl::StrCat("it has no side ", side));
}

absl::Status OperatorBuilder::Blame(const absl::Status& status) const {
  if (status.ok() || absl::IsUnimplemented(status)) return About(origin_, status);
  return absl::DataLossError(
      absl::StrCat(origin_, ": the operator is corrupt: ", status.message()));
}

}  // namespace h2bem::client
