// The entries of pairs that took long. A P1 function has several triangles, so the same pair comes
// up in several patches, and on a mesh of needles in many.

#ifndef ENGINE_DEVICE_CPU_PAIR_MEMO_H_
#define ENGINE_DEVICE_CPU_PAIR_MEMO_H_

#include <array>
#include <cstdint>
#include <mutex>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "engine/base/memory.h"
#include "engine/quadrature/adaptive/adaptive_line.h"

namespace h2bem {

// It rounds the entries to Real, as the results are, so a pair has the same bits whether it is
// found here or not. It stays within the margin of memory, and forgets what it must for that.
// Thread-safe.
template <class Real>
class PairMemo {
 public:
  std::optional<Means<3>> Find(int32_t row, int32_t column) {
    Shard& shard = ShardOf(row, column);
    const std::scoped_lock lock(shard.mutex);
    const auto found = shard.pairs.find({row, column});
    if (found == shard.pairs.end()) return std::nullopt;
    Means<3> entries;
    for (int i = 0; i < 9; ++i)
      entries.at[i / 3][i % 3] = {found->second[i].re, found->second[i].im};
    return entries;
  }

  void Keep(int32_t row, int32_t column, const Means<3>& entries) {
    Entries rounded;
    for (int i = 0; i < 9; ++i) {
      const Complex<double>& entry = entries.at[i / 3][i % 3];
      rounded[i] = {static_cast<Real>(entry.re), static_cast<Real>(entry.im)};
    }
    Shard& shard = ShardOf(row, column);
    const std::scoped_lock lock(shard.mutex);
    if (shard.pairs.size() >= kMostInShard) shard.pairs.clear();
    shard.pairs.try_emplace({row, column}, rounded);
  }

 private:
  using Entries = std::array<Complex<Real>, 9>;
  static constexpr size_t kShards = 64;
  // A table's slots are a power of two, and it grows when seven eighths are full.
  static constexpr size_t kMostInShard = (size_t{1} << 14) / sizeof(Real) * 7 / 8 - 1;
  static_assert(kShards * kMostInShard * sizeof(Entries) < kMemoryMargin * 3 / 4);

  struct Shard {
    std::mutex mutex;
    absl::flat_hash_map<std::pair<int32_t, int32_t>, Entries> pairs;
  };

  Shard& ShardOf(int32_t row, int32_t column) {
    return shards_[(static_cast<size_t>(row) + column) % kShards];
  }

  std::array<Shard, kShards> shards_;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_CPU_PAIR_MEMO_H_
