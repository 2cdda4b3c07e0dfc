#include "engine/device/cuda/kernels/product.h"

#include <type_traits>

#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kWarps = 4;
constexpr int kThreads = kWarps * kWarpSize;
// A strip of this many columns is multiplied both ways at once, so the second way reads the cache.
constexpr int kStripColumns = 512;

// blockIdx.y is the vector.
__device__ __forceinline__ double* At(const VectorsView& vectors, int64_t index) {
  return vectors.values + (blockIdx.y * vectors.length + index) * (vectors.is_complex ? 2 : 1);
}

__global__ void __launch_bounds__(kThreads)
    ToClusterOrder(OrderView order, double sign, VectorsView user, VectorsView work) {
  const int64_t i = ThreadInGrid();
  if (i >= user.length) return;
  const double* from = At(user, order.permutation[i]);
  At(work, i)[0] = order.scale[i] * from[0];
  if (user.is_complex) At(work, i)[1] = sign * order.scale[i] * from[1];
}

__global__ void __launch_bounds__(kThreads)
    ToUserOrder(OrderView order, double sign, VectorsView work, VectorsView user) {
  const int64_t i = ThreadInGrid();
  if (i >= user.length) return;
  double* to = At(user, order.permutation[i]);
  to[0] = order.scale[i] * At(work, i)[0];
  if (user.is_complex) to[1] = sign * order.scale[i] * At(work, i)[1];
}

__device__ __forceinline__ void AddTo(double& sum, double term) { atomicAdd(&sum, term); }

__device__ __forceinline__ void AddTo(Complex<double>& sum, const Complex<double>& term) {
  AddTo(sum.re, term.re);
  AddTo(sum.im, term.im);
}

__device__ __forceinline__ int BlockOfColumn(const PanelBlock* blocks, int count, int column) {
  int index = 0;
  while (count > 1) {
    const int half = count / 2;
    if (blocks[index + half].first_column <= column) index += half;
    count -= half;
  }
  return index;
}

// One value for each column of a strip, in shared memory.
template <class Value>
struct Strip {
  Value inputs[kStripColumns];
  int32_t shifts[kStripColumns];  // A quantised panel's offsets, counted in steps.
};

template <class Value>
struct Operands {
  bool forward;
  bool backward;
  const Value* x;
  Value* y;
  Strip<Value>* strip;
};

template <class Stored, bool kIsComplex, class Value>
__device__ __forceinline__ void MultiplyPanel(const PanelBatch& batch, const Panel& panel,
                                              const Operands<Value>& operands) {
  const auto& [forward, backward, x, y, strip] = operands;
  const auto* entries = reinterpret_cast<const Stored*>(batch.entries + panel.place);
  constexpr bool kIsQuantized = std::is_integral_v<Stored>;
  const auto entry = [&](int64_t i, int j, int32_t shift) {
    const Stored* at = entries + (kIsComplex ? 2 * i : i) * panel.columns + j;
    const double real = kIsQuantized ? at[0] + shift : at[0];
    if constexpr (kIsComplex) {
      return Complex<double>{real, static_cast<double>(at[panel.columns])};
    } else {
      return real;
    }
  };
  const PanelBlock* blocks = batch.blocks + panel.first_block;
  const int mirrored_columns = panel.columns - (panel.ends_on_diagonal ? panel.rows.size : 0);

  for (int first = 0; first < panel.columns; first += kStripColumns) {
    const int end = first + kStripColumns < panel.columns ? first + kStripColumns : panel.columns;
    // A thread sums a column.
    for (int j = first + ThreadInBlock(); j < end; j += kThreads) {
      const int block = BlockOfColumn(blocks, panel.block_count, j);
      const int64_t slot = blocks[block].slot + j - blocks[block].first_column;
      const Grid grid =
          kIsQuantized ? reinterpret_cast<const Grid*>(entries)[block - panel.block_count] : Grid();
      const auto shift = static_cast<int32_t>(static_cast<double>(grid.offset) / grid.step);
      if (forward) {
        strip->inputs[j - first] = static_cast<double>(grid.step) * x[slot];
        if (kIsQuantized) strip->shifts[j - first] = shift;
      }
      if (!backward || j >= mirrored_columns) continue;
      Value sum = {};
      for (int i = 0; i < panel.rows.size; ++i)
        sum = sum + entry(i, j, shift) * x[panel.rows.slot + i];
      AddTo(y[slot], static_cast<double>(grid.step) * sum);
    }
    if (!forward) continue;
    __syncthreads();
    // A warp sums a row.
    for (int i = WarpInBlock(); i < panel.rows.size; i += kWarps) {
      Value sum = {};
      for (int j = first + ThreadInWarp(); j < end; j += kWarpSize) {
        sum = sum +
              entry(i, j, kIsQuantized ? strip->shifts[j - first] : 0) * strip->inputs[j - first];
      }
      sum = WarpSum(sum);
      if (ThreadInWarp() == 0) AddTo(y[panel.rows.slot + i], sum);
    }
    __syncthreads();
  }
}

// A block has one panel and one vector. The blocks of a panel are neighbours in the grid, so that
// one reading of it from memory serves them all.
template <bool kIsComplex, class Value>
__global__ void __launch_bounds__(kThreads)
    MultiplyPanels(PanelBatch batch, bool forward, bool backward, VectorsView xs, VectorsView ys) {
  __shared__ Strip<Value> strip;

  const Panel panel = batch.panels[blockIdx.x / xs.count];
  const Operands<Value> operands = {
      forward, backward,
      reinterpret_cast<const Value*>(xs.values) + blockIdx.x % xs.count * xs.length,
      reinterpret_cast<Value*>(ys.values) + blockIdx.x % xs.count * ys.length, &strip};
  if (panel.storage == Storage::kQuantized) {
    MultiplyPanel<int16_t, kIsComplex>(batch, panel, operands);
  } else if (panel.storage == Storage::kSingle) {
    MultiplyPanel<float, kIsComplex>(batch, panel, operands);
  } else {
    MultiplyPanel<double, kIsComplex>(batch, panel, operands);
  }
}

dim3 BlocksOfVectors(const VectorsView& user) {
  return {BlocksFor(user.length, kThreads), BlocksFor(user.count, 1)};
}

}  // namespace

cudaError_t LaunchToClusterOrder(const OrderView& order, double sign, const VectorsView& user,
                                 const VectorsView& work, cudaStream_t stream) {
  return Launch(ToClusterOrder, BlocksOfVectors(user), kThreads, stream, order, sign, user, work);
}

cudaError_t LaunchToUserOrder(const OrderView& order, double sign, const VectorsView& work,
                              const VectorsView& user, cudaStream_t stream) {
  return Launch(ToUserOrder, BlocksOfVectors(user), kThreads, stream, order, sign, work, user);
}

cudaError_t LaunchPanels(const PanelBatch& batch, bool forward, bool backward, const VectorsView& x,
                         const VectorsView& y, cudaStream_t stream) {
  auto* kernel = MultiplyPanels<false, double>;
  if (x.is_complex) kernel = MultiplyPanels<false, Complex<double>>;
  if (batch.is_complex) kernel = MultiplyPanels<true, Complex<double>>;
  return Launch(kernel, BlocksFor(batch.count * x.count, 1), kThreads, stream, batch, forward,
                backward, x, y);
}

}  // namespace h2bem::cuda
