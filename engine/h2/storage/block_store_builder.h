// Stores each panel in as few bits as its error allows.
//
// Rounding to a step q adds noise of q/√12 to each entry of a block t × s. So it adds (q/√12) ‖u_s‖
// to each of its rows in a product, where u_s is what the block multiplies, and the blocks' errors
// add in squares. The transposed product has ‖u_t‖ instead.

#ifndef ENGINE_H2_STORAGE_BLOCK_STORE_BUILDER_H_
#define ENGINE_H2_STORAGE_BLOCK_STORE_BUILDER_H_

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/precision.h"
#include "engine/h2/storage/block_store.h"

namespace h2bem {

struct Narrowing {
  Storage widest = Storage::kDouble;  // This storage is accurate enough for every panel.
  // A panel is quantised if that adds less than this to a row of H u or Hᵀ u.
  double allowed_error = 0;
  // Unless that is 0, these hold the largest ‖u‖² of each row cluster and of each column cluster.
  std::vector<float> row_squares = {};     // NOLINT(readability-redundant-member-init): optional.
  std::vector<float> column_squares = {};  // NOLINT(readability-redundant-member-init): optional.
};

// The bytes that a panel takes in the arena: for its grids alone, and in all.
int64_t GridBytes(const Panel& panel, Storage storage);
int64_t PaddedBytes(const PanelLayout& layout, const Panel& panel, Storage storage);

// The largest ‖u‖² that a near or a far block of each cluster multiplies, if no |x| exceeds 1. For
// far blocks it is an estimate.
std::vector<float> LargestSquares(const MatrixSide& side, bool is_far);

// Fills a BlockStore. Panels take their places in the order in which they arrive. Thread-safe.
class BlockStoreBuilder {
 public:
  // The entries will come in `precision`, which must not be narrower than `narrowing.widest`.
  BlockStoreBuilder(PanelLayout layout, Precision precision, Narrowing narrowing);

  // Call this before the first Store. It reserves addresses, and takes no memory.
  absl::Status Reserve();

  const PanelLayout& layout() const { return store_.layout; }
  // The least memory that the panels still to come will need.
  int64_t missing_bytes() const;

  // Stores the panels [begin, end), each only once. Their entries follow each other, and kMaxLanes
  // numbers after them may be read. The entries are overwritten.
  void Store(int64_t begin, int64_t end, std::byte* entries);

  // Once this is true, Finish will fail, and further work is in vain.
  bool is_out_of_memory() const { return is_out_of_memory_; }

  absl::StatusOr<BlockStore> Finish() &&;

 private:
  Storage Choose(const Panel& panel, const Grid* grids) const;
  int64_t Allocate(int64_t bytes);

  BlockStore store_;
  Precision precision_;
  Narrowing narrowing_;
  std::atomic<int64_t> stored_reals_ = 0;
  std::atomic<bool> is_out_of_memory_ = false;
  std::mutex mutex_;
  int64_t used_bytes_ = 0;
  int64_t checked_bytes_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_H2_STORAGE_BLOCK_STORE_BUILDER_H_
