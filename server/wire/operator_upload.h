#ifndef SERVER_WIRE_OPERATOR_UPLOAD_H_
#define SERVER_WIRE_OPERATOR_UPLOAD_H_

#include <array>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/h2/h2_matrix.h"
#include "engine/h2/io/restore.h"
#include "h2bem/v1/blocks.pb.h"
#include "server/resources/resources.h"
#include "server/wire/uploaded_blocks.h"

namespace h2bem::server {

// Joins the messages of a block stream. Memory grows with what arrives, not with what is announced.
// What does not fit together is INVALID_ARGUMENT.
class OperatorUpload {
 public:
  struct Uploaded {
    OperatorDescription description;  // Its name follows from the content.
    std::unique_ptr<H2Matrix> matrix;
  };

  absl::Status Add(const v1::StreamBlocksResponse& message);
  absl::StatusOr<Uploaded> Finish() &&;

 private:
  struct SideBytes {
    std::string permutation;
    std::string scale;
    SideParts parts;
  };

  struct WaveBytes {
    v1::WaveGrid grid;
    std::string cells;
    std::array<std::string, 2> corners, functions;
  };

  absl::Status AddWaves(const v1::StreamBlocksResponse& message);
  // The result is null without plane waves.
  absl::StatusOr<std::unique_ptr<WaveMatrix>> FinishWaves(bool is_transposed);
  absl::Status Begin(const v1::BlockStreamHeader& header);
  absl::Status Store(const v1::StreamBlocksResponse& message);
  absl::StatusOr<SideBytes*> SideOf(v1::Side side);
  absl::Status Append(const v1::ArrayPiece& piece, v1::ScalarType type, std::string& bytes);
  absl::Status AddClusters(const v1::ClusterBatch& batch);
  absl::Status AddBlock(const v1::Block& block);
  absl::StatusOr<std::shared_ptr<const MatrixSide>> FinishSide(size_t index, int64_t size);
  std::string Name() const;

  v1::BlockStreamHeader header_;
  std::optional<OperatorDescription> description_;
  bool has_ended_ = false;
  int64_t data_bytes_ = 0;
  std::array<SideBytes, 2> sides_;
  std::vector<UploadedBlock> blocks_;
  std::optional<WaveBytes> waves_;
};

}  // namespace h2bem::server

#endif  // SERVER_WIRE_OPERATOR_UPLOAD_H_
