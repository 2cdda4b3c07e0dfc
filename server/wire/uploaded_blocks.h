// Lays the blocks of an upload out in panels.

#ifndef SERVER_WIRE_UPLOADED_BLOCKS_H_
#define SERVER_WIRE_UPLOADED_BLOCKS_H_

#include <cstdint>
#include <span>
#include <string>

#include "absl/status/statusor.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/storage/block_store.h"

namespace h2bem::server {

// A block with all its pieces joined, and with its entries as the stream has them.
struct UploadedBlock {
  int32_t row_cluster = 0;
  int32_t column_cluster = 0;
  bool is_far = false;
  Precision precision = Precision::kDouble;
  bool is_complex = false;
  Grid grid = {0, 0};
  std::string data;
};

// The sides and the field are those of the blocks' transposes if `is_transposed`. Frees the data of
// the blocks that it takes. INVALID_ARGUMENT names a block that does not fit.
absl::StatusOr<BlockStore> FieldOfBlocks(const MatrixSide& rows, const MatrixSide& columns,
                                         bool is_far, bool is_complex, bool is_transposed,
                                         std::span<UploadedBlock> blocks);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_UPLOADED_BLOCKS_H_
