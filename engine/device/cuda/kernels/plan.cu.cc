#include "engine/device/cuda/kernels/plan.h"

#include "engine/device/cuda/kernels/warp.h"
#include "engine/device/tile_rules.h"

namespace h2bem::cuda {
namespace {

constexpr int kWarps = 4;
constexpr int kThreads = kWarps * kWarpSize;
constexpr uint8_t kNoList = kLists;

static_assert(kTileColumns == kWarpSize);

// A warp's tile, as seen by the thread of one column.
template <bool kHeedsFlatness>
class TileColumn {
 public:
  // `staged` is the warp's own shared memory, for a row from each thread.
  __device__ TileColumn(const PackageView& package, const Tile& tile, const TileRules& rules,
                        DistantTriangle<float>* staged)
      : package_(package),
        tile_(tile),
        rules_(rules),
        staged_(staged),
        origin_(package.Shape(tile.first_row).centroid) {
    double extent2 = 0;
    for (int i = ThreadInWarp(); i < tile.rows; i += kWarpSize) {
      const Vec3 centroid = package.Shape(tile.first_row + i).centroid - origin_;
      extent2 = Max(extent2, Dot(centroid, centroid));
    }
    blurred2_ = WarpMax(rules.BlurredDistance2(extent2));
    if (ThreadInWarp() < tile.columns) {
      column_ = SeeFromAfar(package.Shape(tile.first_column + ThreadInWarp()), origin_);
    }
  }

  // Calls visit(row, level) for the column's pairs, and adds them to `counts`.
  template <class Visit>
  __device__ __forceinline__ void ForEachPair(LevelCounts& counts, const Visit& visit) const {
    const int j = ThreadInWarp();
    for (int first = 0; first < tile_.rows; first += kWarpSize) {
      __syncwarp();
      if (first + j < tile_.rows) {
        staged_[j] = SeeFromAfar(package_.Shape(tile_.first_row + first + j), origin_);
      }
      __syncwarp();
      for (int i = first; i < tile_.rows && i < first + kWarpSize; ++i) {
        if (j < tile_.columns && j - i <= tile_.last_diagonal) {
          visit(i, Level(staged_[i - first], counts));
        }
      }
    }
  }

 private:
  __device__ __forceinline__ int Level(const DistantTriangle<float>& row,
                                       LevelCounts& counts) const {
    float distance2 = 0;
    const DistantPair<float> pair = MeasurePair<kHeedsFlatness>(row, column_, distance2);
    if (!pair.IsApart() || distance2 <= blurred2_) return kUndecided;
    H2BEM_UNROLL
    for (int level = 0; level < kTileLevels; ++level) {
      if (rules_.choice().Suffices(level, pair)) {
        ++counts[level];
        return level;
      }
    }
    return kUndecided;
  }

  const PackageView& package_;
  const Tile& tile_;
  const TileRules& rules_;
  DistantTriangle<float>* staged_;
  Vec3 origin_;
  float blurred2_ = 0;
  DistantTriangle<float> column_ = {};
};

template <bool kHeedsFlatness>
__global__ void __launch_bounds__(kThreads)
    PlanTiles(const __grid_constant__ PackageView package, const __grid_constant__ TileRules rules,
              ListedPair* pairs, ListSizes* sizes) {
  __shared__ DistantTriangle<float> staged[kWarps][kWarpSize];
  const auto index = static_cast<int32_t>(ThreadInGrid() / kWarpSize);
  if (index >= package.tile_count) return;
  const Tile tile = package.tiles[index];
  const TileColumn<kHeedsFlatness> column(package, tile, rules, staged[WarpInBlock()]);

  LevelCounts counts = {};
  int highest = 0;
  column.ForEachPair(counts, [&](int, int level) { highest = highest < level ? level : highest; });
  H2BEM_UNROLL
  for (int level = 0; level < kTileLevels; ++level) counts[level] = WarpSum(counts[level]);
  const int base_level = rules.BaseLevel(tile, counts);
  if (ThreadInWarp() == 0) {
    package.tiles[index].level = base_level;
    package.tiles[index].is_expanded = rules.Expands(base_level);
  }

  const int served = rules.HighestServed(base_level);
  if (WarpMax(highest) <= served) return;
  column.ForEachPair(counts, [&](int row, int level) {
    if (level <= served) return;
    const int list = level == kUndecided ? kNoList : ListOf(Adjacency::kDisjoint, level);
    pairs[atomicAdd(&sizes->total, 1)] = {index, static_cast<uint16_t>(row),
                                          static_cast<uint8_t>(ThreadInWarp()),
                                          static_cast<uint8_t>(list)};
  });
}

// The host does not know the total yet, so the grid strides over it.
__global__ void __launch_bounds__(kThreads)
    ChooseLists(const __grid_constant__ PackageView package,
                const __grid_constant__ TileRules rules, ListedPair* pairs, ListSizes* sizes) {
  static_assert(kLists <= kThreads);
  __shared__ int32_t counts[kLists];
  if (ThreadInBlock() < kLists) counts[ThreadInBlock()] = 0;
  __syncthreads();
  const int32_t total = sizes->total;
  for (int64_t i = ThreadInGrid(); i < total; i += int64_t{gridDim.x} * kThreads) {
    int list = pairs[i].list;
    if (list == kNoList) {
      ClosePair pair = Resolve(pairs[i], package.tiles, package.triangles);
      const TriangleShape& row = package.geometry.shapes[pair.row_triangle];
      const TriangleShape& column = package.geometry.shapes[pair.column_triangle];
      const Adjacency adjacency = FindAdjacency(row, column, pair.order);
      const float level =
          rules.choice().Level(Cast<float>(Localize(row, column, pair.order)), adjacency);
      list = ListOf(adjacency, rules.ClosePairLevel(adjacency, static_cast<int>(level)));
      pairs[i].list = static_cast<uint8_t>(list);
    }
    atomicAdd(&counts[list], 1);
  }
  __syncthreads();
  if (ThreadInBlock() < kLists && counts[ThreadInBlock()] > 0) {
    atomicAdd(&sizes->of_list[ThreadInBlock()], counts[ThreadInBlock()]);
  }
}

// A block reserves its places with one global atomic for each list.
__global__ void __launch_bounds__(kThreads)
    SortPairs(const ListedPair* pairs, int32_t count, int32_t* next, ListedPair* sorted) {
  __shared__ int32_t places[kLists];
  const int thread = ThreadInBlock();
  if (thread < kLists) places[thread] = 0;
  __syncthreads();
  const bool has_pair = ThreadInGrid() < count;
  const ListedPair pair = has_pair ? pairs[ThreadInGrid()] : ListedPair{};
  const int32_t rank = has_pair ? atomicAdd(&places[pair.list], 1) : 0;
  __syncthreads();
  if (thread < kLists && places[thread] > 0) {
    places[thread] = atomicAdd(&next[thread], places[thread]);
  }
  __syncthreads();
  if (has_pair) sorted[places[pair.list] + rank] = pair;
}

}  // namespace

cudaError_t LaunchPlanTiles(const Integrand& integrand, const PackageView& package,
                            ListedPair* pairs, ListSizes* sizes, cudaStream_t stream) {
  const TileRules rules(integrand);
  return Launch(rules.choice().heeds_flatness() ? PlanTiles<true> : PlanTiles<false>,
                BlocksFor(package.tile_count, kWarps), kThreads, stream, package, rules, pairs,
                sizes);
}

cudaError_t LaunchChooseLists(const Integrand& integrand, const PackageView& package,
                              ListedPair* pairs, ListSizes* sizes, cudaStream_t stream) {
  // A near tile has about as many close pairs as half a block has threads.
  return Launch(ChooseLists, BlocksFor(package.tile_count, 2), kThreads, stream, package,
                TileRules(integrand), pairs, sizes);
}

cudaError_t LaunchSortPairs(const ListedPair* pairs, int32_t count, int32_t* next,
                            ListedPair* sorted, cudaStream_t stream) {
  return Launch(SortPairs, BlocksFor(count, kThreads), kThreads, stream, pairs, count, next,
                sorted);
}

}  // namespace h2bem::cuda
