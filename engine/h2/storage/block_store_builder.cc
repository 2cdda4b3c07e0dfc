#include "engine/h2/storage/block_store_builder.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <span>
#include <utility>

#include "absl/strings/str_format.h"
#include "engine/base/memory.h"
#include "engine/base/padding.h"
#include "engine/base/status_macros.h"
#include "engine/h2/storage/narrow_entries.h"

namespace h2bem {
namespace {

constexpr int64_t kAlignment = 8;

int64_t Aligned(int64_t bytes) { return DivideRoundingUp(bytes, kAlignment) * kAlignment; }

// Rounds in place, by pieces that do not overlap.
void RoundToSingle(std::byte* entries, int64_t count) {
  double from[kMaxLanes];
  float to[kMaxLanes];
  for (int64_t first = 0; first < count; first += kMaxLanes) {
    std::memcpy(from, entries + first * sizeof(double), sizeof(from));
    for (int i = 0; i < kMaxLanes; ++i) to[i] = static_cast<float>(from[i]);
    std::memcpy(entries + first * sizeof(float), to, sizeof(to));
  }
}

}  // namespace

int64_t GridBytes(const Panel& panel, Storage storage) {
  return storage == Storage::kQuantized ? panel.block_count * int64_t{sizeof(Grid)} : 0;
}

int64_t PaddedBytes(const PanelLayout& layout, const Panel& panel, Storage storage) {
  return GridBytes(panel, storage) +
         Aligned((layout.reals_of(panel) + kMaxLanes) * BytesPerReal(storage));
}

std::vector<float> LargestSquares(const MatrixSide& side, bool is_far) {
  const std::vector<Cluster>& clusters = side.tree.clusters;
  std::vector<double> sums(clusters.size());
  std::vector<double> squares(clusters.size());
  std::vector<float> largest(clusters.size());
  for (auto index = static_cast<int32_t>(clusters.size()); index-- > 0;) {
    const Cluster& cluster = clusters[index];
    if (cluster.is_leaf()) {
      for (const double scale : std::span(side.scale).subspan(cluster.begin, cluster.size())) {
        sums[index] += scale;
        squares[index] += scale * scale;
      }
    } else {
      const auto& [first, second] = cluster.children;
      sums[index] = sums[first] + sums[second];
      squares[index] = squares[first] + squares[second];
    }
    // Pivots share the cluster's total unevenly, and the rows' basis spreads the error again.
    constexpr double kAmplification = 4;
    largest[index] = static_cast<float>(
        is_far ? kAmplification * std::max(squares[index], sums[index] * sums[index] /
                                                               std::max(side.rank(index), 1))
               : squares[index]);
  }
  return largest;
}

BlockStoreBuilder::BlockStoreBuilder(PanelLayout layout, Precision precision, Narrowing narrowing)
    : store_{std::move(layout), {}}, precision_(precision), narrowing_(std::move(narrowing)) {}

absl::Status BlockStoreBuilder::Reserve() {
  int64_t most = 0;
  for (const Panel& panel : layout().panels) {
    most += std::max(PaddedBytes(layout(), panel, Storage::kQuantized),
                     PaddedBytes(layout(), panel, narrowing_.widest));
  }
  H2BEM_ASSIGN_OR_RETURN(store_.entries, Arena::Reserve(most, "the operator"));
  return absl::OkStatus();
}

int64_t BlockStoreBuilder::missing_bytes() const {
  return (layout().reals - stored_reals_) *
         BytesPerReal(narrowing_.allowed_error > 0 ? Storage::kQuantized : narrowing_.widest);
}

Storage BlockStoreBuilder::Choose(const Panel& panel, const Grid* grids) const {
  if (narrowing_.widest == Storage::kQuantized) return Storage::kQuantized;
  double squares = 0;
  for (const PanelBlock& block : layout().blocks_of(panel)) {
    const double step = (grids++)->step;
    squares += step * step *
               std::max(narrowing_.row_squares[panel.row_cluster],
                        narrowing_.column_squares[block.column_cluster]);
  }
  const double error = std::sqrt(squares * (layout().is_complex ? 2 : 1) / 12);
  return error <= narrowing_.allowed_error ? Storage::kQuantized : narrowing_.widest;
}

// The total size is known only in the end, so the free memory is checked on the way.
int64_t BlockStoreBuilder::Allocate(int64_t bytes) {
  constexpr int64_t kStretch = int64_t{64} << 20;
  const std::scoped_lock lock(mutex_);
  if (used_bytes_ + bytes > std::max(checked_bytes_, kStretch)) {
    checked_bytes_ = used_bytes_ + bytes + kStretch;
    // The panels still to come may turn out twice as wide as the least.
    const int64_t missing = missing_bytes();
    if (!CheckMemory(std::clamp(bytes + kStretch, missing, 2 * missing), "").ok())
      is_out_of_memory_ = true;
  }
  return std::exchange(used_bytes_, used_bytes_ + bytes);
}

void BlockStoreBuilder::Store(int64_t begin, int64_t end, std::byte* entries) {
  const std::span<Panel> panels = std::span(store_.layout.panels).subspan(begin, end - begin);
  int64_t reals = 0;
  for (const Panel& panel : panels) reals += layout().reals_of(panel);
  const bool is_double = narrowing_.widest == Storage::kDouble;
  if (precision_ == Precision::kDouble && !is_double) RoundToSingle(entries, reals);
  const bool may_be_quantized =
      !is_double && (narrowing_.widest == Storage::kQuantized || narrowing_.allowed_error > 0);
  const int64_t real_bytes = BytesPerReal(PrecisionOf(narrowing_.widest));

  const int64_t first_block = panels.front().first_block;
  std::vector<Grid> grids(panels.back().first_block + panels.back().block_count - first_block);
  const auto as_single = [&](const Panel& panel, const std::byte* values) {
    return SingleEntries{reinterpret_cast<const float*>(values), layout().real_rows(panel),
                         panel.columns, layout().blocks_of(panel), layout().is_complex};
  };
  int64_t bytes = 0;
  for (const std::byte* next = entries; Panel& panel : panels) {
    panel.storage = narrowing_.widest;
    if (may_be_quantized) {
      Grid* own_grids = &grids[panel.first_block - first_block];
      FindGrids(as_single(panel, next), own_grids);
      panel.storage = Choose(panel, own_grids);
    }
    bytes += PaddedBytes(layout(), panel, panel.storage);
    next += layout().reals_of(panel) * real_bytes;
  }

  int64_t place = Allocate(bytes);
  if (is_out_of_memory_) return;
  store_.entries.Prepare(place + 2 * Arena::kHugePage, place + bytes + 2 * Arena::kHugePage);
  for (const std::byte* next = entries; Panel& panel : panels) {
    const bool is_quantized = panel.storage == Storage::kQuantized;
    panel.place = place + GridBytes(panel, panel.storage);
    std::byte* out = store_.entries.data() + panel.place;
    if (is_quantized) {
      const Grid* own_grids = &grids[panel.first_block - first_block];
      std::copy_n(own_grids, panel.block_count, reinterpret_cast<Grid*>(out) - panel.block_count);
      Quantize(as_single(panel, next), own_grids, reinterpret_cast<int16_t*>(out));
    } else {
      std::memcpy(out, next, layout().reals_of(panel) * real_bytes);
    }
    place += PaddedBytes(layout(), panel, panel.storage);
    next += layout().reals_of(panel) * real_bytes;
  }
  stored_reals_ += reals;
}

absl::StatusOr<BlockStore> BlockStoreBuilder::Finish() && {
  if (is_out_of_memory_) {
    return OutOfMemory(
        absl::StrFormat("the operator needs more than %s of memory, which is all that is available",
                        SizeText(used_bytes_ + AvailableMemory())));
  }
  store_.entries.Shrink(used_bytes_);
  return std::move(store_);
}

}  // namespace h2bem
