#include "client/local/stream_tally.h"

#include <iterator>

#include "absl/strings/str_format.h"

namespace h2bem::client {

absl::Status StreamTally::Add(const v1::StreamBlocksResponse& message) {
  if (has_ended_) return absl::DataLossError("a message follows the end");
  if (message.has_header() == has_begun_) {
    return absl::DataLossError("the header must come first, and once");
  }
  has_begun_ = true;
  switch (message.part_case()) {
    case v1::StreamBlocksResponse::kHeader: {
      const v1::BlockStreamHeader& header = message.header();
      announced_ = {
          .row_clusters = header.row_cluster_count(),
          .column_clusters = header.source().symmetric() ? 0 : header.column_cluster_count(),
          .blocks = header.block_count(),
          .bytes = header.data_bytes()};
      break;
    }
    case v1::StreamBlocksResponse::kPermutation:
      seen_.bytes += std::ssize(message.permutation().piece().data());
      break;
    case v1::StreamBlocksResponse::kScale:
      seen_.bytes += std::ssize(message.scale().piece().data());
      break;
    case v1::StreamBlocksResponse::kClusters:
      (message.clusters().side() == v1::SIDE_ROWS ? seen_.row_clusters : seen_.column_clusters) +=
          message.clusters().clusters_size();
      break;
    case v1::StreamBlocksResponse::kBases:
      for (const v1::Basis& basis : message.bases().bases()) {
        seen_.bytes += std::ssize(basis.piece().data());
      }
      break;
    case v1::StreamBlocksResponse::kBlocks:
      for (const v1::Block& block : message.blocks().blocks()) {
        seen_.bytes += std::ssize(block.piece().data());
        if (block.piece().first_entry() == 0) ++seen_.blocks;
      }
      break;
    case v1::StreamBlocksResponse::kWaveGrid:
    case v1::StreamBlocksResponse::kWaveArray:
      seen_.bytes += std::ssize(message.wave_array().piece().data());
      break;
    case v1::StreamBlocksResponse::kEnd:
      if (seen_ != announced_) {
        return absl::DataLossError(absl::StrFormat(
            "the header announces %d + %d clusters, %d blocks and %d bytes, but there are %d + %d, "
            "%d and %d",
            announced_.row_clusters, announced_.column_clusters, announced_.blocks,
            announced_.bytes, seen_.row_clusters, seen_.column_clusters, seen_.blocks,
            seen_.bytes));
      }
      has_ended_ = true;
      break;
    case v1::StreamBlocksResponse::PART_NOT_SET:
      // Skipping it would give a different operator.
      return absl::UnimplementedError("the operator has a part that needs a newer h2bem");
  }
  return absl::OkStatus();
}

}  // namespace h2bem::client
