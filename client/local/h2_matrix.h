// An H²-matrix as plain data. proto/h2bem/v1/blocks.proto defines the symbols:
//
//   A[rows.permutation[i], columns.permutation[j]] = rows.scale[i] · H[i, j] · columns.scale[j]
//
//   near block:  H[t, s] = N
//   far block:   H[t, s] = V_t S W_sᵀ,  with V_t = diag(V_t1, V_t2, …) E_t above the leaves

#ifndef CLIENT_LOCAL_H2_MATRIX_H_
#define CLIENT_LOCAL_H2_MATRIX_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <variant>
#include <vector>

#include "client/base/mesh.h"

namespace h2bem::client {

struct DenseMatrix {
  // The entries are row-major, in the precision in which the server kept them.
  using Entries = std::variant<std::vector<double>, std::vector<float>,
                               std::vector<std::complex<double>>, std::vector<std::complex<float>>>;

  int64_t rows = 0;
  int64_t columns = 0;
  Entries entries;
};

struct Cluster {
  int64_t size() const { return end - begin; }

  // Its positions in cluster order.
  int64_t begin = 0;
  int64_t end = 0;
  // They divide its positions in order, and have higher numbers than it has. None for a leaf.
  std::vector<int64_t> children;
  Box box;
  int32_t rank = 0;
  // V_t for a leaf, else E_t. Real, and 0 × 0 if it has no entries.
  DenseMatrix basis;
};

// The rows or the columns.
struct MatrixSide {
  std::vector<int32_t> permutation;  // The user's number of the unknown at each position.
  std::vector<double> scale;         // The factor at each position.
  std::vector<Cluster> clusters;     // The root is the first.
};

struct MatrixBlock {
  int64_t row_cluster = 0;
  int64_t column_cluster = 0;
  bool is_far = false;
  DenseMatrix entries;  // S or N.
};

struct H2Matrix {
  bool is_symmetric() const { return !own_columns.has_value(); }
  const MatrixSide& columns() const { return own_columns ? *own_columns : rows; }

  MatrixSide rows;
  // A symmetric matrix has none, and each of its blocks t × s with t ≠ s also stands for s × t.
  std::optional<MatrixSide> own_columns;
  std::vector<MatrixBlock> blocks;
  bool is_complex = false;
};

}  // namespace h2bem::client

#endif  // CLIENT_LOCAL_H2_MATRIX_H_
