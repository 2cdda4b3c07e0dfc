#include "engine/linalg/sparse_matrix.h"

#include <cassert>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "engine/base/threads.h"

namespace h2bem {

void SparseMatrix::Add(int64_t row, int64_t column, Scalar value) {
  assert(row >= 0 && row < rows_ && column >= 0 && column < columns_);
  if (value == 0.0) return;
  entries_.push_back({static_cast<int32_t>(row), static_cast<int32_t>(column), value.real()});
  if (value.imag() == 0 && imaginary_.empty()) return;
  imaginary_.resize(entries_.size());
  imaginary_.back() = value.imag();
}

SparseMatrix SparseMatrix::Transposed() const {
  SparseMatrix transposed = *this;
  std::swap(transposed.rows_, transposed.columns_);
  for (Entry& entry : transposed.entries_) std::swap(entry.row, entry.column);
  return transposed;
}

std::vector<bool> SparseMatrix::RowsThatRead(const std::vector<bool>& columns) const {
  std::vector<bool> rows(rows_);
  for (const Entry& entry : entries_) {
    if (columns[entry.column]) rows[entry.row] = true;
  }
  return rows;
}

void SparseMatrix::Multiply(const MultiVector& x, MultiVector& y) const {
  const int64_t parts = x.is_complex() ? 2 : 1;
  ParallelFor(x.count(), [&](int64_t k) {
    for (int64_t part = 0; part < parts; ++part) {
      const Component<const double> from = x.component(parts * k + part);
      const Component<double> to = y.component(y.is_complex() ? 2 * k + part : k);
      for (const Entry& entry : entries_) to[entry.row] += entry.real * from[entry.column];
      if (imaginary_.empty()) continue;
      const Component<double> turned = y.component(2 * k + 1 - part);
      const double sign = part == 0 ? 1 : -1;
      for (size_t i = 0; i < entries_.size(); ++i)
        turned[entries_[i].row] += sign * imaginary_[i] * from[entries_[i].column];
    }
  });
}

SparseOperator SparseMatrix::Finish() && {
  entries_.shrink_to_fit();
  imaginary_.shrink_to_fit();
  const LinearOperator::Shape shape = {rows_, columns_, !imaginary_.empty()};
  return {shape, [matrix = std::move(*this)](const MultiVector& x, MultiVector& y) {
            matrix.Multiply(x, y);
          }};
}

}  // namespace h2bem
