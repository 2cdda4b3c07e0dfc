#ifndef ENGINE_LINALG_SPARSE_MATRIX_H_
#define ENGINE_LINALG_SPARSE_MATRIX_H_

#include <cstdint>
#include <vector>

#include "engine/linalg/linear_operator.h"

namespace h2bem {

// A sparse matrix while it is being put together. Entries at one place add up.
class SparseMatrix {
 public:
  SparseMatrix(int64_t rows, int64_t columns) : rows_(rows), columns_(columns) {}

  void Add(int64_t row, int64_t column, Scalar value);
  bool empty() const { return entries_.empty(); }

  SparseMatrix Transposed() const;
  // Marks the rows that have an entry in one of the marked columns.
  std::vector<bool> RowsThatRead(const std::vector<bool>& columns) const;

  SparseOperator Finish() &&;

 private:
  struct Entry {
    int32_t row;
    int32_t column;
    double real;
  };

  void Multiply(const MultiVector& x, MultiVector& y) const;

  int64_t rows_;
  int64_t columns_;
  std::vector<Entry> entries_;
  std::vector<double> imaginary_;  // It is empty, or has a number for each entry.
};

}  // namespace h2bem

#endif  // ENGINE_LINALG_SPARSE_MATRIX_H_
