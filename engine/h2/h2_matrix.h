// An H²-matrix (Börm, Efficient Numerical Methods for Non-local Operators, 2010).
//
//   A[row permutation[i], column permutation[j]] = row scale[i] · H[i, j] · column scale[j]
//
// H is tiled by blocks t × s of a row cluster t and a column cluster s:
//
//   near block:  H[t, s] = N            |t| × |s|
//   far block:   H[t, s] = V_t S W_sᵀ   S is the coupling, rank(t) × rank(s)
//
// The row bases V and the column bases W are real and nested. A leaf stores V_t itself. A cluster
// with the children t1 and t2 stores its transfer matrix E_t, (rank(t1) + rank(t2)) × rank(t):
//
//   V_t = diag(V_t1, V_t2) E_t
//
// A symmetric matrix (H = Hᵀ, without conjugation) has one side for rows and columns, and keeps
// one of the blocks t × s and s × t. Its blocks t × t are kept whole.
//
// On a body of many wavelengths the blocks may cover only what lies within a few of them. Plane
// waves then carry the rest of A (wave_matrix.h). In a solve, multipoles may do the same on a fine
// mesh of few wavelengths or none (multipole_matrix.h).

#ifndef ENGINE_H2_H2_MATRIX_H_
#define ENGINE_H2_H2_MATRIX_H_

#include <cstdint>
#include <memory>
#include <utility>

#include "engine/base/precision.h"
#include "engine/h2/matrix_side.h"
#include "engine/h2/matvec/resident_copy.h"
#include "engine/h2/storage/block_store.h"
#include "engine/h2/storage/matrix_view.h"
#include "engine/multipoles/multipole_matrix.h"
#include "engine/plane_waves/wave_matrix.h"

namespace h2bem {

struct BlockView {
  int32_t row_cluster = 0;
  int32_t column_cluster = 0;
  bool is_far = false;
  MatrixView entries;  // S or N. Never empty: a far block of rank 0 is left out.
};

// What carries the entries between cells that are apart. One of the two is set at most.
struct FarSum {
  int64_t bytes() const {
    return (waves ? waves->bytes() : 0) + (multipoles ? multipoles->bytes() : 0);
  }
  int64_t working_bytes() const {
    return (waves ? waves->working_bytes() : 0) + (multipoles ? multipoles->working_bytes() : 0);
  }

  std::unique_ptr<WaveMatrix> waves = nullptr;
  std::unique_ptr<MultipoleMatrix> multipoles = nullptr;
};

// Immutable once assembled, and so thread-safe.
class H2Matrix {
 public:
  // The matrix is symmetric if the two sides are one object.
  H2Matrix(std::shared_ptr<const MatrixSide> rows, std::shared_ptr<const MatrixSide> columns,
           BlockStore near, BlockStore far, FarSum sum = {});

  // Aᵀ, which shares all that this matrix keeps.
  H2Matrix Transposed() const;

  const MatrixSide& rows() const { return is_transposed_ ? *stored_->columns : *stored_->rows; }
  // The same as rows() if symmetric.
  const MatrixSide& columns() const { return is_transposed_ ? *stored_->rows : *stored_->columns; }
  bool is_symmetric() const { return stored_->rows == stored_->columns; }
  bool is_complex() const { return near().layout.is_complex; }
  // The precision of the bases. No block has a higher one.
  Precision precision() const { return rows().bases.precision; }

  // The near blocks are numbered first, and then the far blocks.
  int64_t block_count() const {
    return std::ssize(near().layout.blocks) + std::ssize(far().layout.blocks);
  }
  BlockView block(int64_t index) const;

  // All the memory that the matrix keeps on the host.
  int64_t bytes() const;

  // The blocks as they are stored: those of Aᵀ if is_transposed().
  const BlockStore& near() const { return stored_->near; }
  const BlockStore& far() const { return stored_->far; }
  // Both are null if the blocks cover the whole matrix.
  const WaveMatrix* waves() const { return stored_->sum.waves.get(); }
  const MultipoleMatrix* multipoles() const { return stored_->sum.multipoles.get(); }
  bool is_transposed() const { return is_transposed_; }

  // The copy of the stored blocks on a device, or null if there is none.
  const ResidentCopy* resident_copy() const { return stored_->resident_copy.get(); }
  void set_resident_copy(std::unique_ptr<const ResidentCopy> copy) {
    stored_->resident_copy = std::move(copy);
  }

 private:
  struct Stored {
    std::shared_ptr<const MatrixSide> rows;
    std::shared_ptr<const MatrixSide> columns;
    BlockStore near;
    BlockStore far;
    FarSum sum;
    std::unique_ptr<const ResidentCopy> resident_copy;
  };

  std::shared_ptr<Stored> stored_;
  bool is_transposed_ = false;
};

}  // namespace h2bem

#endif  // ENGINE_H2_H2_MATRIX_H_
