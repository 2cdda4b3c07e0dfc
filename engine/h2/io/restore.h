// Builds a matrix again from its parts. They come from outside, so nothing about them is trusted:
// what does not fit together is INVALID_ARGUMENT. With the parts in the order in which a matrix
// lists them, the new one gives the same bits in a product.

#ifndef ENGINE_H2_IO_RESTORE_H_
#define ENGINE_H2_IO_RESTORE_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/storage/block_store.h"

namespace h2bem {

struct SideParts {
  ClusterTree tree;
  std::vector<double> scale;
  Precision precision = Precision::kDouble;
  // Both have one entry for each cluster. A basis is all of V_t or E_t, row by row.
  std::vector<int32_t> ranks;
  std::vector<std::string> bases;
};

SideParts PartsOf(const MatrixSide& side);
absl::StatusOr<std::shared_ptr<const MatrixSide>> RestoreSide(SideParts parts);

struct PanelOutline {
  int32_t row_cluster = 0;
  Storage storage = Storage::kDouble;
  std::vector<int32_t> column_clusters;  // A symmetric matrix's near panel ends on its diagonal.
};

std::vector<PanelOutline> OutlinesOf(const BlockStore& store);

// Makes a store with a panel of zeros for each of `outlines`, which are in the order of their rows.
// The matrix is symmetric if the two sides are one object.
absl::StatusOr<BlockStore> RestoreBlocks(const MatrixSide& rows, const MatrixSide& columns,
                                         std::span<const PanelOutline> outlines, bool is_far,
                                         bool is_complex);

// The panel's bytes: its grids, if it is quantised, and then its entries.
std::span<std::byte> PanelBytes(const BlockStore& store, const Panel& panel);

}  // namespace h2bem

#endif  // ENGINE_H2_IO_RESTORE_H_
