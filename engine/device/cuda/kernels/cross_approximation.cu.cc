#include <algorithm>
#include <limits>

#include "engine/base/padding.h"
#include "engine/device/cuda/kernels/bases.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

// The steps follow one another, and each waits for memory. So a block takes many rows at a time,
// with few threads for each.
constexpr int kThreadsOfRow = 8;
constexpr int kRowsOfWarp = kWarpSize / kThreadsOfRow;
constexpr int kMostWarps = 32;

// The reals that a thread reads with one instruction.
template <class Real>
struct alignas(16) Run {
  static constexpr int kSize = 16 / sizeof(Real);
  Real at[kSize];
};

static_assert(2 * kMaxLanes % (kThreadsOfRow * Run<float>::kSize) == 0,
              "A Green matrix's row must divide evenly among its threads.");

template <class Real>
struct RowNorm {
  Real norm;  // The residual's, squared.
  int row;

  // Of equal norms, the first row's counts as larger.
  __device__ __forceinline__ void KeepLarger(const RowNorm& other) {
    if (other.norm > norm || (other.norm == norm && other.row < row)) *this = other;
  }

  // The threads that are nearer than `least_distance` must agree already.
  __device__ __forceinline__ void KeepLargestOfWarp(int least_distance) {
    for (int distance = kWarpSize / 2; distance >= least_distance; distance /= 2)
      KeepLarger({Exchange(norm, distance), Exchange(row, distance)});
  }
};

// The cross approximation of one problem by one block.
template <class Real>
class Elimination {
 public:
  __device__ Elimination(const BasisView& view, const ProblemView& problem)
      : rows_(problem.rows),
        runs_(problem.columns / Run<Real>::kSize),
        matrix_(reinterpret_cast<Real*>(view.matrices) + problem.first_entry),
        factors_(reinterpret_cast<Real*>(view.factors) + problem.first_factor),
        is_pivot_(view.is_pivot + problem.first_row),
        pivots_(view.pivots + problem.first_row) {}

  // Returns the rank.
  __device__ __forceinline__ int FindPivots(double epsilon, int max_rank) const {
    RowNorm<Real> pivot =
        LargestOfBlock(0, [&](int row, bool is_open) { return RowDot(row, row, is_open); });
    const Real threshold =
        Max(std::numeric_limits<Real>::min(), static_cast<Real>(epsilon * epsilon) * pivot.norm);
    int rank = 0;
    for (; rank < max_rank && pivot.norm > threshold; ++rank) {
      Real* factors = factors_ + int64_t{rank} * rows_;
      const Real inverse_norm = 1 / pivot.norm;
      if (ThreadInBlock() == 0) pivots_[rank] = pivot.row;
      pivot = LargestOfBlock(rank + 1, [&](int row, bool& is_open) {
        const bool is_pivot = row == pivot.row;
        is_open = is_open && !is_pivot;
        const Real factor = RowDot(row, pivot.row, is_open) * inverse_norm;
        if (row < rows_ && ThreadInRow() == 0) {
          factors[row] = is_pivot ? 1 : factor;
          if (is_pivot) is_pivot_[row] = 1;
        }
        return Subtract(row, factor, pivot.row, is_open);
      });
    }
    return rank;
  }

  // V = L L[pivots, :]⁻¹, with a thread for each of its rows.
  __device__ __forceinline__ void SolveForWeights(int rank, Real* weights) const {
    for (int i = ThreadInBlock(); i < rows_; i += static_cast<int>(blockDim.x)) {
      for (int64_t step = rank - 1; step >= 0; --step) {
        const Real* factor = factors_ + step * rows_;
        Real weight = factor[i];
        H2BEM_UNROLL_BY(8)
        for (int64_t later = rank - 1; later > step; --later)
          weight -= factor[pivots_[later]] * weights[later * rows_ + i];
        weights[step * rows_ + i] = weight;
      }
    }
  }

 private:
  __device__ static int ThreadInRow() { return ThreadInBlock() % kThreadsOfRow; }

  __device__ Run<Real>* Row(int row) const {
    return reinterpret_cast<Run<Real>*>(matrix_) + int64_t{row} * runs_;
  }

  // The whole warp must call these two. They give 0 for a row that is not open.
  __device__ __forceinline__ Real RowDot(int row, int other, bool is_open) const {
    Real sum = 0;
    H2BEM_UNROLL_BY(2)
    for (int j = is_open ? ThreadInRow() : runs_; j < runs_; j += kThreadsOfRow) {
      const Run<Real> a = Row(row)[j];
      const Run<Real> b = Row(other)[j];
      H2BEM_UNROLL
      for (int k = 0; k < Run<Real>::kSize; ++k) sum += a.at[k] * b.at[k];
    }
    return WarpSum<kThreadsOfRow>(sum);
  }

  // Returns the squared norm of what is left.
  __device__ __forceinline__ Real Subtract(int row, Real factor, int pivot, bool is_open) const {
    Run<Real>* __restrict__ residual = Row(is_open ? row : 0);
    const Run<Real>* __restrict__ direction = Row(pivot);
    Real sum = 0;
    H2BEM_UNROLL_BY(2)
    for (int j = is_open ? ThreadInRow() : runs_; j < runs_; j += kThreadsOfRow) {
      Run<Real> a = residual[j];
      const Run<Real> b = direction[j];
      H2BEM_UNROLL
      for (int k = 0; k < Run<Real>::kSize; ++k) {
        a.at[k] -= factor * b.at[k];
        sum += a.at[k] * a.at[k];
      }
      residual[j] = a;
    }
    return WarpSum<kThreadsOfRow>(sum);
  }

  // Returns the open row with the largest norm_of(row, is_open), which may close the row. Rounds
  // use two arrays in turn, so that each needs only one barrier.
  template <class NormOf>
  __device__ __forceinline__ RowNorm<Real> LargestOfBlock(int round, const NormOf& norm_of) const {
    __shared__ RowNorm<Real> of_warps[2][kMostWarps];
    const int warps = static_cast<int>(blockDim.x) / kWarpSize;
    RowNorm<Real> largest = {0, rows_};
    for (int first = WarpInBlock() * kRowsOfWarp; first < rows_; first += warps * kRowsOfWarp) {
      const int row = first + ThreadInWarp() / kThreadsOfRow;
      bool is_open = row < rows_ && is_pivot_[row] == 0;
      const Real norm = norm_of(row, is_open);
      if (is_open) largest.KeepLarger({norm, row});
    }
    largest.KeepLargestOfWarp(kThreadsOfRow);
    if (ThreadInWarp() == 0) of_warps[round % 2][WarpInBlock()] = largest;
    __syncthreads();
    largest = of_warps[round % 2][std::min(ThreadInWarp(), warps - 1)];
    largest.KeepLargestOfWarp(1);
    return largest;
  }

  int rows_;
  int runs_;  // The length of a row.
  Real* matrix_;
  Real* factors_;  // Lᵀ.
  uint8_t* is_pivot_;
  int32_t* pivots_;
};

template <class Real>
__global__ void __launch_bounds__(kMostWarps* kWarpSize, 1)
    CrossApproximate(const __grid_constant__ BasisView view) {
  __shared__ uint64_t first_weight;
  const ProblemView& problem = view.problems[blockIdx.x];
  const Elimination<Real> elimination(view, problem);
  const int rank = elimination.FindPivots(problem.epsilon, problem.max_rank());
  if (ThreadInBlock() == 0) {
    first_weight = atomicAdd(view.weight_count, static_cast<uint64_t>(rank) * problem.rows);
    view.found[blockIdx.x] = {static_cast<int64_t>(first_weight), rank};
  }
  __syncthreads();
  elimination.SolveForWeights(rank, reinterpret_cast<Real*>(view.weights) + first_weight);
}

}  // namespace

cudaError_t LaunchCrossApproximations(Precision precision, const BasisView& view,
                                      int32_t rows_at_once, cudaStream_t stream) {
  const unsigned warps = std::min<unsigned>(BlocksFor(rows_at_once, kRowsOfWarp), kMostWarps);
  return Launch(
      precision == Precision::kSingle ? CrossApproximate<float> : CrossApproximate<double>,
      BlocksFor(view.problem_count, 1), warps * kWarpSize, stream, view);
}

}  // namespace h2bem::cuda
