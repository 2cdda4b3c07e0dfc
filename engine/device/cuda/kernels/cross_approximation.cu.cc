#include <limits>

#include "engine/device/cuda/kernels/bases.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kWarps = 8;
constexpr int kThreads = kWarps * kWarpSize;

// The cross approximation of one problem by one block. A warp takes a row at a time.
template <class Real>
class Elimination {
 public:
  __device__ Elimination(const BasisView& view, const ProblemView& problem)
      : rows_(problem.rows),
        columns_(problem.columns),
        matrix_(reinterpret_cast<Real*>(view.matrices) + problem.first_entry),
        norms_(reinterpret_cast<Real*>(view.norms) + problem.first_row),
        factors_(reinterpret_cast<Real*>(view.factors) + problem.first_weight),
        weights_(reinterpret_cast<Real*>(view.weights) + problem.first_weight),
        pivots_(view.pivots + problem.first_row) {}

  // Returns the rank.
  __device__ __forceinline__ int FindPivots(double epsilon, int max_rank) const {
    for (int row = WarpInBlock(); row < rows_; row += kWarps) {
      const Real norm = RowDot(row, row);
      if (ThreadInWarp() == 0) norms_[row] = norm;
    }
    Real threshold = std::numeric_limits<Real>::min();
    for (int rank = 0;; ++rank) {
      __syncthreads();
      Real norm = 0;
      const int pivot = LargestRow(norm);
      if (rank == 0) threshold = Max(threshold, static_cast<Real>(epsilon * epsilon) * norm);
      if (rank == max_rank || norm <= threshold) return rank;
      __syncthreads();
      if (ThreadInBlock() == 0) pivots_[rank] = pivot;
      RemovePivot(pivot, 1 / norm, factors_ + int64_t{rank} * rows_);
    }
  }

  // V = L L[pivots, :]⁻¹, with a thread for each of its rows.
  __device__ __forceinline__ void SolveForWeights(int rank) const {
    for (int i = ThreadInBlock(); i < rows_; i += kThreads) {
      for (int64_t step = rank - 1; step >= 0; --step) {
        const Real* factor = factors_ + step * rows_;
        Real weight = factor[i];
        for (int64_t later = step + 1; later < rank; ++later) {
          weight -= factor[pivots_[later]] * weights_[later * rows_ + i];
        }
        weights_[step * rows_ + i] = weight;
      }
    }
  }

 private:
  static constexpr Real kTaken = -1;  // This replaces the norm of a row that is a pivot.

  __device__ Real* Row(int row) const { return matrix_ + int64_t{row} * columns_; }

  __device__ __forceinline__ Real RowDot(int a, int b) const {
    Real sum = 0;
    for (int j = ThreadInWarp(); j < columns_; j += kWarpSize) sum += Row(a)[j] * Row(b)[j];
    return WarpSum(sum);
  }

  // Returns the first row with the largest norm. Each warp finds it for itself, to save a barrier.
  __device__ __forceinline__ int LargestRow(Real& norm) const {
    Real own_norm = kTaken;
    int own_row = 0;
    for (int row = ThreadInWarp(); row < rows_; row += kWarpSize) {
      if (own_norm < norms_[row]) {
        own_norm = norms_[row];
        own_row = row;
      }
    }
    norm = WarpMax(own_norm);
    return -WarpMax(own_norm == norm ? -own_row : -rows_);
  }

  // Projects the open rows away from the pivot's residual.
  __device__ __forceinline__ void RemovePivot(int pivot, Real inverse_norm, Real* factors) const {
    for (int row = WarpInBlock(); row < rows_; row += kWarps) {
      Real factor = row == pivot ? 1 : 0;
      Real norm = kTaken;
      if (row != pivot && norms_[row] != kTaken) {
        factor = RowDot(row, pivot) * inverse_norm;
        Real sum = 0;
        for (int j = ThreadInWarp(); j < columns_; j += kWarpSize) {
          const Real residual = Row(row)[j] - factor * Row(pivot)[j];
          Row(row)[j] = residual;
          sum += residual * residual;
        }
        norm = WarpSum(sum);
      }
      __syncwarp();
      if (ThreadInWarp() == 0) {
        factors[row] = factor;
        norms_[row] = norm;
      }
    }
  }

  int rows_;
  int columns_;
  Real* matrix_;
  Real* norms_;    // The squared norms of the residuals.
  Real* factors_;  // Lᵀ.
  Real* weights_;
  int32_t* pivots_;
};

template <class Real>
__global__ void __launch_bounds__(kThreads)
    CrossApproximate(const __grid_constant__ BasisView view) {
  const ProblemView& problem = view.problems[blockIdx.x];
  const Elimination<Real> elimination(view, problem);
  const int rank = elimination.FindPivots(problem.epsilon, problem.max_rank());
  if (ThreadInBlock() == 0) view.ranks[blockIdx.x] = rank;
  elimination.SolveForWeights(rank);
}

}  // namespace

cudaError_t LaunchCrossApproximations(Precision precision, const BasisView& view,
                                      cudaStream_t stream) {
  return Launch(
      precision == Precision::kSingle ? CrossApproximate<float> : CrossApproximate<double>,
      BlocksFor(view.problem_count, 1), kThreads, stream, view);
}

}  // namespace h2bem::cuda
