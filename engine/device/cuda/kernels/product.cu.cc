#include "engine/device/cuda/kernels/product.h"

#include <algorithm>
#include <type_traits>

#include "engine/device/cuda/kernels/strip_product.h"
#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {
namespace {

constexpr int kThreads = 128;
// A block holds its registers until its longest strip is done, so it has few warps.
constexpr int kStripThreads = 2 * kWarpSize;
// The blocks that fit on a multiprocessor, which leaves a thread 96 or 128 registers.
template <class Value>
constexpr int kResidentStripBlocks = std::is_same_v<Value, double> ? 10 : 8;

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

template <class Real, bool kIsComplex>
struct PanelMatrix {
  static constexpr bool kIsQuantized = std::is_integral_v<Real>;
  using Part = std::conditional_t<kIsQuantized, int32_t, Real>;
  using Stored = std::conditional_t<kIsComplex, Complex<Part>, Part>;

  const Real* entries;
  const PanelBlock* blocks;
  int block_count;
  int column_count;

  // The binary searches for their blocks go in step, so that their reads overlap.
  template <int kCount>
  __device__ __forceinline__ void FindColumns(const int (&indices)[kCount],
                                              StripColumn (&columns)[kCount]) const {
    int found[kCount] = {};
    for (int left = block_count; left > 1; left -= left / 2) {
      H2BEM_UNROLL
      for (int k = 0; k < kCount; ++k)
        found[k] += blocks[found[k] + left / 2].first_column <= indices[k] ? left / 2 : 0;
    }
    H2BEM_UNROLL
    for (int k = 0; k < kCount; ++k) {
      columns[k].slot = blocks[found[k]].slot + indices[k] - blocks[found[k]].first_column;
      if constexpr (kIsQuantized) {
        const Grid grid = reinterpret_cast<const Grid*>(entries)[found[k] - block_count];
        columns[k].step = grid.step;
        columns[k].shift = static_cast<int32_t>(grid.offset / grid.step);
      }
    }
  }

  __device__ __forceinline__ Stored Read(int i, int j, int step, bool exists) const {
    const auto part = [&](int real_row) -> Part {
      return exists ? (entries + j + int64_t{real_row} * column_count)[step] : 0;
    };
    if constexpr (kIsComplex) {
      return {part(2 * i), part(2 * i + 1)};
    } else {
      return part(i);
    }
  }

  __device__ __forceinline__ static double Entry(Part real, int32_t shift) {
    return kIsQuantized ? real + shift : real;
  }
  __device__ __forceinline__ static Complex<double> Entry(Complex<Part> stored, int32_t shift) {
    return {Entry(stored.re, shift), Entry(stored.im, 0)};
  }

  // Asks for the strip's entries while its columns are being found, a line of the cache for each
  // thread.
  __device__ __forceinline__ void Prefetch(const StripExtent& strip) const {
    constexpr int kLine = 128 / sizeof(Real);
    constexpr int kLines = kPanelStripColumns / kLine;
    constexpr int kParts = kIsComplex ? 2 : 1;
    const int j = strip.first_column + ThreadInWarp() % kLines * kLine;
    for (int i = kParts * strip.first_row + ThreadInWarp() / kLines;
         i < kParts * strip.end_row && j < strip.end_column; i += kWarpSize / kLines)
      PrefetchLine(entries + j + int64_t{i} * column_count);
  }
};

// The rows of the identity are not stored: see MatrixView::stored_rows.
template <class Real>
struct BasisMatrix {
  using Stored = Real;

  const Real* values;
  const int32_t* stored_rows;
  Segment coefficients;

  template <int kCount>
  __device__ __forceinline__ void FindColumns(const int (&indices)[kCount],
                                              StripColumn (&columns)[kCount]) const {
    H2BEM_UNROLL
    for (int k = 0; k < kCount; ++k) columns[k].slot = coefficients.slot + indices[k];
  }

  __device__ __forceinline__ Real Read(int i, int j, int step, bool exists) const {
    const int row = stored_rows[i];
    Real entry = j + step == row + coefficients.size ? 1 : 0;
    if (exists && row >= 0) entry = (values + j + int64_t{row} * coefficients.size)[step];
    return entry;
  }

  __device__ __forceinline__ static double Entry(Real stored, int32_t /*shift*/) { return stored; }
};

// A warp has one strip and one vector. The warps of a strip are neighbours in the grid, so that one
// reading of it from memory serves them all.
__device__ __forceinline__ int64_t StripOfWarp(const VectorsView& vectors) {
  return vectors.count == 1 ? ThreadInGrid() / kWarpSize
                            : ThreadInGrid() / kWarpSize / vectors.count;
}

template <class Value>
__device__ __forceinline__ Value* VectorOfWarp(const VectorsView& vectors, int64_t strip) {
  return reinterpret_cast<Value*>(vectors.values) +
         (ThreadInGrid() / kWarpSize - strip * vectors.count) * vectors.length;
}

template <class Real, bool kIsComplex, Ways kWays, class Value>
__device__ __forceinline__ void MultiplyPanel(const PanelBatch& batch, const Panel& panel,
                                              const PanelStrip& strip, const Value* x, Value* y) {
  const PanelMatrix<Real, kIsComplex> matrix = {
      reinterpret_cast<const Real*>(batch.entries + panel.place), batch.blocks + panel.first_block,
      panel.block_count, panel.columns};
  const StripExtent extent = {panel.rows.slot,
                              strip.first_row,
                              std::min(panel.rows.size, strip.first_row + kStripRows),
                              strip.first_column,
                              std::min(panel.columns, strip.first_column + kPanelStripColumns),
                              panel.columns - (panel.ends_on_diagonal ? panel.rows.size : 0)};
  matrix.Prefetch(extent);
  // These shapes were among the fastest on an H100, and spill on no supported card.
  constexpr bool kIsNarrow = kWays == Ways::kBoth && !std::is_same_v<Value, double>;
  constexpr int kRows = kIsNarrow || sizeof(Real) < sizeof(double) ? 4 : 2;
  MultiplyStrip<kIsNarrow ? 2 : 4, kRows, kWays>(matrix, extent, x, y);
}

template <bool kIsComplex, Ways kWays, class Value>
__global__ void __launch_bounds__(kStripThreads, kResidentStripBlocks<Value>)
    MultiplyPanels(PanelBatch batch, VectorsView xs, VectorsView ys) {
  const int64_t index = StripOfWarp(xs);
  if (index >= batch.count) return;
  const PanelStrip strip = batch.strips[index];
  const Panel panel = batch.panels[strip.panel];
  const Value* x = VectorOfWarp<Value>(xs, index);
  auto* y = VectorOfWarp<Value>(ys, index);
  if (panel.storage == Storage::kQuantized) {
    MultiplyPanel<int16_t, kIsComplex, kWays>(batch, panel, strip, x, y);
  } else if (panel.storage == Storage::kSingle) {
    MultiplyPanel<float, kIsComplex, kWays>(batch, panel, strip, x, y);
  } else {
    MultiplyPanel<double, kIsComplex, kWays>(batch, panel, strip, x, y);
  }
}

template <Ways kWays, class Real, class Value>
__global__ void __launch_bounds__(kStripThreads, kResidentStripBlocks<Value>)
    MultiplyBases(BasisBatch batch, VectorsView work) {
  const int64_t index = StripOfWarp(work);
  if (index >= batch.count) return;
  const auto [coefficients, inputs, offset] = batch.strips[index];
  const BasisMatrix<Real> matrix = {reinterpret_cast<const Real*>(batch.values) + offset,
                                    batch.rows + inputs.slot, coefficients};
  auto* vector = VectorOfWarp<Value>(work, index);
  const int rank = coefficients.size;
  MultiplyStrip<2, std::is_same_v<Value, double> ? 8 : 4, kWays>(
      matrix, {inputs.slot, 0, inputs.size, 0, rank, rank}, vector, vector);
}

template <Ways kWays>
auto* PanelsKernel(bool is_matrix_complex, bool is_vector_complex) {
  if (is_matrix_complex) return MultiplyPanels<true, kWays, Complex<double>>;
  return is_vector_complex ? MultiplyPanels<false, kWays, Complex<double>>
                           : MultiplyPanels<false, kWays, double>;
}

unsigned BlocksOfStrips(int64_t strips, const VectorsView& vectors) {
  return BlocksFor(strips * vectors.count, kStripThreads / kWarpSize);
}

template <class Real, class Value>
auto* BasesKernel(bool is_upward) {
  return is_upward ? MultiplyBases<Ways::kBackward, Real, Value>
                   : MultiplyBases<Ways::kForward, Real, Value>;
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
  auto* kernel = PanelsKernel<Ways::kBoth>(batch.is_complex, x.is_complex);
  if (!backward) kernel = PanelsKernel<Ways::kForward>(batch.is_complex, x.is_complex);
  if (!forward) kernel = PanelsKernel<Ways::kBackward>(batch.is_complex, x.is_complex);
  return Launch(kernel, BlocksOfStrips(batch.count, x), kStripThreads, stream, batch, x, y);
}

cudaError_t LaunchBases(const BasisBatch& batch, bool is_upward, const VectorsView& work,
                        cudaStream_t stream) {
  return WithReal(batch.precision, [&]<class Real>(Real) {
    return Launch(work.is_complex ? BasesKernel<Real, Complex<double>>(is_upward)
                                  : BasesKernel<Real, double>(is_upward),
                  BlocksOfStrips(batch.count, work), kStripThreads, stream, batch, work);
  });
}

}  // namespace h2bem::cuda
