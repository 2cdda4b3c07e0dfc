// A thread's part of a list of close pairs. A pair's result is a sum over row points and column
// points, so the threads of a warp can share it in both directions.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_LIST_WALK_H_
#define ENGINE_DEVICE_CUDA_KERNELS_LIST_WALK_H_

#include <span>

#include "engine/device/cuda/kernels/views.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {

inline constexpr int kListThreads = 256;

inline unsigned BlocksFor(const PairList& list) {
  return BlocksFor(list.count, kListThreads / list.rule.threads_per_pair);
}

class ListWalk {
 public:
  // A thread without a pair gets the first, and must still call ForEachFace.
  __device__ __forceinline__ ListWalk(const PackageView& package, const PairList& list)
      : package_(package), list_(list), part_(is_shared() ? ThreadInWarp() : 0) {
    const int64_t index = is_shared() ? ThreadInGrid() / kWarpSize : ThreadInGrid();
    has_pair_ = index < list.count;
    listed_ = Resolve(list.pairs[has_pair_ ? index : 0], package.tiles, package.triangles);
    if (list.adjacency != Adjacency::kDisjoint) FindAdjacency(row(), column(), listed_.order);
  }

  __device__ const ClosePair& listed() const { return listed_; }
  __device__ const TriangleShape& row() const {
    return package_.geometry.shapes[listed_.row_triangle];
  }
  __device__ const TriangleShape& column() const {
    return package_.geometry.shapes[listed_.column_triangle];
  }
  __device__ bool has_pair() const { return has_pair_; }
  __device__ bool is_shared() const { return list_.rule.threads_per_pair > 1; }
  __device__ bool stores() const { return part_ == 0; }

  // Calls visit(rule) with the thread's own points of each face.
  template <class Real, class Visit>
  __device__ __forceinline__ void ForEachFace(const Visit& visit) const {
    __shared__ RulePoint<Real> row_points[kMaxRulePoints];
    __shared__ RulePoint<Real> column_points[kMaxRulePoints];
    for (int f = 0; f < list_.rule.face_count; ++f) {
      const FaceView& face = list_.rule.faces[f];
      Stage(package_.geometry.points<Real>() + face.row.first, face.row.count, row_points);
      Stage(package_.geometry.points<Real>() + face.column.first, face.column.count, column_points);
      __syncthreads();
      if (has_pair_) {
        visit(FaceRule<Real>{
            PartOf(row_points, face.row.count, part_ % face.row_threads, face.row_threads),
            PartOf(column_points, face.column.count, part_ / face.row_threads,
                   list_.rule.threads_per_pair / face.row_threads)});
      }
      __syncthreads();
    }
  }

 private:
  // Divides the values into `parts` equal ranges, and returns the one with the index `part`.
  template <class T>
  __device__ __forceinline__ static std::span<const T> PartOf(const T* values, int count, int part,
                                                              int parts) {
    const int begin = count * part / parts;
    return {values + begin, static_cast<size_t>(count * (part + 1) / parts - begin)};
  }

  const PackageView& package_;
  const PairList& list_;
  int part_;
  bool has_pair_;
  ClosePair listed_;
};

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_LIST_WALK_H_
