// The SIMD loops of a product. dense_product.cc has the one for few vectors, panel_columns.cc those
// that feed it, and batch_product.cc the one for many vectors.

#ifndef ENGINE_H2_MATVEC_INNER_LOOPS_H_
#define ENGINE_H2_MATVEC_INNER_LOOPS_H_

#include <cstddef>
#include <cstdint>
#include <span>

#include "engine/h2/storage/matrix_view.h"
#include "engine/h2/storage/panel.h"
#include "engine/h2/storage/storage.h"

namespace h2bem {

// A wide vector has one number for each column, then zeros up to PadToLanes(columns), and the next
// vector follows. A tall vector has one number for each row, and the next follows.
struct DenseProduct {
  // The matrix is row-major without gaps, and is followed by kMaxLanes finite numbers.
  const std::byte* matrix = nullptr;
  Storage storage = Storage::kDouble;  // Quantised entries count as integers here.
  int64_t rows = 0;
  int64_t columns = 0;
  int vectors = 0;

  // tall_out = P wide_in, unless they are null.
  const double* wide_in = nullptr;
  double* tall_out = nullptr;
  // wide_out += Pᵀ tall_in, unless they are null. This spoils the padding.
  const double* tall_in = nullptr;
  double* wide_out = nullptr;
};

// Applies a real matrix P, its transpose, or both, to a few real vectors in one reading of P.
void MultiplyDense(const DenseProduct& product);

// The next two functions move numbers between the segments of a work vector and the columns of a
// panel. A quantised panel's grids are applied on the way, so that MultiplyDense sees integers.
// `grids` may be null.

// Gathers x into `columns`, and returns what the grids' offsets add to each row of real parts. It
// may read kMaxLanes numbers past each segment, and writes as many zeros past the last column.
double GatherColumns(std::span<const PanelBlock> blocks, const Grid* grids, const double* x,
                     double* columns);

// Adds `columns` to the blocks' places in the halo. The grids' offsets multiply `total`. It may
// read kMaxLanes numbers past the last column, and add zeros to as many past each piece.
void AddColumnsToHalo(std::span<const PanelBlock> blocks, const Grid* grids, const double* columns,
                      double total, double* halo);

// to += from.
void AddNumbers(const double* from, int64_t count, double* to);

struct BatchProduct {
  // Its column stride must be 1. kMaxLanes numbers past its last row may be read. If it is complex,
  // its rows are those of a panel, and alternate between real and imaginary parts.
  MatrixView block;
  int vectors = 0;

  // tall_out += B wide_in, unless they are null.
  const double* wide_in = nullptr;
  double* tall_out = nullptr;
  // wide_out += Bᵀ tall_in, unless they are null.
  const double* tall_in = nullptr;
  double* wide_out = nullptr;
};

// Applies one real block B, its transpose, or both, to interleaved vectors (work_vectors.h).
// Nothing is gathered, and no sum goes across lanes.
void MultiplyBatch(const BatchProduct& product);

}  // namespace h2bem

#endif  // ENGINE_H2_MATVEC_INNER_LOOPS_H_
