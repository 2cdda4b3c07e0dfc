// The entries of a Galerkin matrix between functions whose cells are apart, as a product with
// plane waves (wave_sum.h). No entry is stored: each product integrates the waves anew.

#ifndef ENGINE_PLANE_WAVES_WAVE_MATRIX_H_
#define ENGINE_PLANE_WAVES_WAVE_MATRIX_H_

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/progress.h"
#include "engine/kernels/weights.h"
#include "engine/linalg/vectors.h"
#include "engine/plane_waves/wave_side.h"
#include "engine/plane_waves/wave_sum.h"

namespace h2bem {

// All that defines such a matrix.
struct WaveMatrixParts {
  WaveMatrixParts Transposed() const { return {grid, weights.Transposed(), cells, columns, rows}; }

  WaveGrid grid;
  Weights weights;          // The mass matrix has no far field.
  std::vector<Cell> cells;  // They are sorted, and hold the functions of both sides.
  std::shared_ptr<const WaveSide> rows;
  std::shared_ptr<const WaveSide> columns;  // The two may be one object.
};

// Immutable once it is tabulated, and so thread-safe.
class WaveMatrix {
 public:
  // Fails like WaveSum::Plan.
  static absl::StatusOr<std::unique_ptr<WaveMatrix>> Plan(WaveMatrixParts parts,
                                                          const Progress& progress);
  WaveMatrix(WaveMatrixParts parts, WaveSum sum) : parts_(std::move(parts)), sum_(std::move(sum)) {}

  // These are as in WaveSum.
  int64_t bytes() const;
  int64_t working_bytes() const { return sum_.working_bytes(); }
  absl::Status TabulateAll(const Progress& progress) { return sum_.TabulateAll(progress); }

  const WaveMatrixParts& parts() const { return parts_; }
  const std::vector<WaveLevel>& levels() const { return sum_.levels(); }

  // Adds A x or Aᵀ x to y, which is complex. With an `imaginary_sign` of -1, A is conjugated.
  absl::Status AddProduct(bool is_transposed, double imaginary_sign, const Vectors<const double>& x,
                          const Vectors<double>& y, const Progress& progress) const;

 private:
  WaveMatrixParts parts_;
  // The kernel is symmetric, so with one set of cells the same sum serves the transpose.
  WaveSum sum_;
};

}  // namespace h2bem

#endif  // ENGINE_PLANE_WAVES_WAVE_MATRIX_H_
