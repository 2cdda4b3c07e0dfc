// One warp's product with a strip of a matrix, in both directions at once:
//
//   y[rows] += A x[columns]  (forward),    y[columns] += Aᵀ x[rows]  (backward)
//
// A thread keeps a few columns, a warp's width apart, and reads several rows of them at a time. So
// each entry is read once, and many reads are under way together, which is what fills the bus.

#ifndef ENGINE_DEVICE_CUDA_KERNELS_STRIP_PRODUCT_H_
#define ENGINE_DEVICE_CUDA_KERNELS_STRIP_PRODUCT_H_

#include <algorithm>
#include <cstdint>

#include "engine/device/cuda/kernels/warp.h"

namespace h2bem::cuda {

enum class Ways : std::uint8_t { kForward, kBackward, kBoth };

// Its entries are step · (stored + shift), where an imaginary part has no shift.
struct StripColumn {
  int64_t slot = 0;
  float step = 1;
  int32_t shift = 0;
};

// The rows and the columns of a strip, within its matrix.
struct StripExtent {
  int64_t row_slot;  // The slot of the matrix's first row.
  int first_row;
  int end_row;
  int first_column;
  int end_column;
  int mirrored_columns;  // Later columns take no part in the backward product.
};

__device__ __forceinline__ void AddTo(double& sum, double term) { atomicAdd(&sum, term); }

__device__ __forceinline__ void AddTo(Complex<double>& sum, const Complex<double>& term) {
  AddTo(sum.re, term.re);
  AddTo(sum.im, term.im);
}

// A choice between whole complex numbers would be one between their addresses, and so would move
// them from registers to memory.
__device__ __forceinline__ double Choose(bool takes_first, double first, double second) {
  return takes_first ? first : second;
}

__device__ __forceinline__ Complex<double> Choose(bool takes_first, const Complex<double>& first,
                                                  const Complex<double>& second) {
  return {Choose(takes_first, first.re, second.re), Choose(takes_first, first.im, second.im)};
}

// Sums each of the values over the warp. A thread gets the sum with the index
// ThreadInWarp() / (kWarpSize / kCount). Each exchange halves the values that a thread has left.
template <int kCount, int kDistance = kWarpSize / 2, class Value>
__device__ __forceinline__ Value ScatteredWarpSums(const Value* values) {
  if constexpr (kCount == 1) {
    return WarpSum<2 * kDistance>(values[0]);
  } else {
    const bool keeps_second = (ThreadInWarp() & kDistance) != 0;
    Value halves[kCount / 2];
    H2BEM_UNROLL
    for (int k = 0; k < kCount / 2; ++k) {
      const Value first = values[k];
      const Value second = values[k + kCount / 2];
      halves[k] = Choose(keeps_second, second, first) +
                  Exchange(Choose(keeps_second, first, second), kDistance);
    }
    return ScatteredWarpSums<kCount / 2, kDistance / 2>(halves);
  }
}

// These add a · b in an order that fuses every product with a sum.
__device__ __forceinline__ void AddProduct(double& sum, double a, double b) { sum += a * b; }

__device__ __forceinline__ void AddProduct(Complex<double>& sum, double a,
                                           const Complex<double>& b) {
  sum = {sum.re + a * b.re, sum.im + a * b.im};
}

__device__ __forceinline__ void AddProduct(Complex<double>& sum, const Complex<double>& a,
                                           const Complex<double>& b) {
  sum = {sum.re + a.re * b.re - a.im * b.im, sum.im + a.re * b.im + a.im * b.re};
}

// The row of the strip whose sum a thread keeps. ScatteredWarpSums gives each of kRows sums to
// several threads, and those take turns.
template <int kRows>
__device__ __forceinline__ int RowOfThread() {
  constexpr int kThreadsOfRow = kWarpSize / kRows;
  return ThreadInWarp() % kThreadsOfRow * kRows + ThreadInWarp() / kThreadsOfRow;
}

// Takes kColumns · kWarpSize columns from the strip's first on. Returns the sum of RowOfThread.
// A Matrix has:
//
//   FindColumns(indices, columns)   describes the columns with these indices
//   Read(i, j, step, exists)        the stored entry (i, j + step), or 0 unless it `exists`
//   Entry(stored, shift)            its value, without the column's step
template <int kColumns, int kRows, Ways kWays, class Matrix, class Value>
__device__ __forceinline__ Value MultiplyColumns(const Matrix& matrix, const StripExtent& strip,
                                                 const Value* x, Value* y) {
  constexpr bool kForward = kWays != Ways::kBackward;
  constexpr bool kBackward = kWays != Ways::kForward;
  const int first_column = strip.first_column + ThreadInWarp();
  const auto is_before = [&](int k, int end) { return first_column + k * kWarpSize < end; };
  int indices[kColumns];
  H2BEM_UNROLL
  for (int k = 0; k < kColumns; ++k)
    indices[k] = std::min(strip.end_column - 1, first_column + k * kWarpSize);
  StripColumn columns[kColumns];
  matrix.FindColumns(indices, columns);
  Value inputs[kColumns] = {};
  H2BEM_UNROLL
  for (int k = 0; k < kColumns; ++k) {
    if (kForward && is_before(k, strip.end_column))
      inputs[k] = static_cast<double>(columns[k].step) * x[columns[k].slot];
  }

  Value row_sum = {};
  Value column_sums[kColumns] = {};
  for (int first = strip.first_row; first < strip.end_row; first += kRows) {
    // The last row stands in for those that are missing, and counts for nothing there.
    typename Matrix::Stored stored[kRows][kColumns];
    H2BEM_UNROLL
    for (int i = 0; i < kRows; ++i) {
      H2BEM_UNROLL
      for (int k = 0; k < kColumns; ++k) {
        stored[i][k] = matrix.Read(std::min(strip.end_row - 1, first + i), first_column,
                                   k * kWarpSize, is_before(k, strip.end_column));
      }
    }
    const Value* row_inputs = x + strip.row_slot + first;
    Value row_sums[kRows] = {};
    H2BEM_UNROLL
    for (int i = 0; i < kRows; ++i) {
      Value input = {};
      if (kBackward && first + i < strip.end_row) input = row_inputs[i];
      H2BEM_UNROLL
      for (int k = 0; k < kColumns; ++k) {
        const auto entry = matrix.Entry(stored[i][k], columns[k].shift);
        if constexpr (kForward) AddProduct(row_sums[i], entry, inputs[k]);
        if constexpr (kBackward) AddProduct(column_sums[k], entry, input);
      }
    }
    if constexpr (kForward) {
      const Value sum = ScatteredWarpSums<kRows>(row_sums);
      if (RowOfThread<kRows>() / kRows * kRows == first - strip.first_row) row_sum = sum;
    }
  }
  H2BEM_UNROLL
  for (int k = 0; k < kColumns; ++k) {
    if (kBackward && is_before(k, std::min(strip.mirrored_columns, strip.end_column)))
      AddTo(y[columns[k].slot], static_cast<double>(columns[k].step) * column_sums[k]);
  }
  return row_sum;
}

// A thread has the registers for kRows × kColumns entries. The strip has at most kStripRows rows.
template <int kColumns, int kRows, Ways kWays, class Matrix, class Value>
__device__ __forceinline__ void MultiplyStrip(const Matrix& matrix, StripExtent strip,
                                              const Value* x, Value* y) {
  Value sum = {};
  for (; strip.first_column < strip.end_column; strip.first_column += kColumns * kWarpSize)
    sum = sum + MultiplyColumns<kColumns, kRows, kWays>(matrix, strip, x, y);
  const int row = strip.first_row + RowOfThread<kRows>();
  if (kWays != Ways::kBackward && row < strip.end_row) AddTo(y[strip.row_slot + row], sum);
}

}  // namespace h2bem::cuda

#endif  // ENGINE_DEVICE_CUDA_KERNELS_STRIP_PRODUCT_H_
