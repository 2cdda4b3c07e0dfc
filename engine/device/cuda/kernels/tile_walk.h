// A block has one tile, and so one rule. A warp takes a row at a time, and a thread one column, so
// reads of shared memory are broadcasts and writes are coalesced. Each row and each column is made
// local once, since that takes double precision, which most cards are slow at.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_TILE_WALK_H_
#define ENGINE_DEVICE_CUDA_KERNELS_TILE_WALK_H_

#include <span>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {

inline constexpr int kTileWarps = 4;
inline constexpr int kTileThreads = kTileWarps * kWarpSize;

// The block's copy of the tile's rule, which may be read once WalkTile visits a pair.
template <class Real>
__device__ __forceinline__ std::span<const RulePoint<Real>> StageRule(const PackageView& package,
                                                                      const Tile& tile) {
  __shared__ RulePoint<Real> points[kMaxRulePoints];
  const int count = SizeOfRule(tile.level).points;
  Stage(package.geometry.points<Real>() + LadderStart(tile.level), count, points);
  return {points, static_cast<size_t>(count)};
}

// Calls visit(row, column, target) for each pair that is needed. localize(index) gives the Local of
// the package's triangle or point.
template <class Local, class Localize, class Visit>
__device__ __forceinline__ void WalkTile(const Tile& tile, const Localize& localize,
                                         const Visit& visit) {
  __shared__ Local rows[kWarpSize];
  __shared__ Local columns[kTileColumns];
  const int j = ThreadInWarp();
  if (WarpInBlock() == 0 && j < tile.columns) columns[j] = localize(tile.first_column + j);
  for (int first = 0; first < tile.rows; first += kWarpSize) {
    if (WarpInBlock() == 1 && first + j < tile.rows) rows[j] = localize(tile.first_row + first + j);
    __syncthreads();
    for (int i = first + WarpInBlock(); i < tile.rows && i < first + kWarpSize; i += kTileWarps) {
      if (j >= tile.columns || j - i > tile.last_diagonal) continue;
      visit(rows[i - first], columns[j],
            Target{tile.target.offset + i * tile.row_stride + j, tile.target.part_stride});
    }
    __syncthreads();
  }
}

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_TILE_WALK_H_
