// The product against the dense matrix that h2_matrix.h defines, for random bases and blocks on
// points: no triangle is involved, and rows and columns may have different trees.

#include "engine/h2/matvec/product.h"

#include <gtest/gtest.h>

#include <complex>
#include <memory>
#include <vector>

#include "engine/testing/each_target.h"
#include "engine/testing/random_matrix.h"

namespace h2bem {
namespace {

using Number = std::complex<double>;

struct Dense {
  int64_t rows;
  int64_t columns;
  std::vector<Number> entries = std::vector<Number>(rows * columns);

  Number& operator()(int64_t i, int64_t j) { return entries[i * columns + j]; }
  Number operator()(int64_t i, int64_t j) const { return entries[i * columns + j]; }
};

Dense Transposed(const Dense& a) {
  Dense result = {a.columns, a.rows};
  for (int64_t i = 0; i < a.rows; ++i) {
    for (int64_t j = 0; j < a.columns; ++j) result(j, i) = a(i, j);
  }
  return result;
}

Dense operator*(const Dense& a, const Dense& b) {
  Dense result = {a.rows, b.columns};
  for (int64_t i = 0; i < a.rows; ++i) {
    for (int64_t k = 0; k < a.columns; ++k) {
      for (int64_t j = 0; j < b.columns; ++j) result(i, j) += a(i, k) * b(k, j);
    }
  }
  return result;
}

// Reads the view in two parts, as a stream would.
Dense Read(const MatrixView& view) {
  Dense result = {view.rows, view.columns};
  const int64_t count = view.rows * view.columns;
  WithReal(view.precision(), [&]<class Real>(Real) {
    std::vector<Real> reals(2 * count);
    auto* bytes = reinterpret_cast<std::byte*>(reals.data());
    view.CopyEntries(0, count / 3, bytes);
    view.CopyEntries(count / 3, count - count / 3, bytes + count / 3 * view.entry_bytes());
    for (int64_t i = 0; i < count; ++i) {
      result.entries[i] = view.is_complex ? Number(reals[2 * i], reals[2 * i + 1]) : reals[i];
    }
  });
  return result;
}

Dense ExpandBasis(const MatrixSide& side, int32_t index) {
  const Cluster& cluster = side.tree.clusters[index];
  Dense stored = Read(side.basis(index));
  if (cluster.is_leaf()) return stored;
  Dense children = {cluster.size(), stored.rows};
  int64_t first_row = 0;
  int64_t first_column = 0;
  for (const int32_t child : cluster.children) {
    const Dense basis = ExpandBasis(side, child);
    for (int64_t i = 0; i < basis.rows; ++i) {
      for (int64_t j = 0; j < basis.columns; ++j) {
        children(first_row + i, first_column + j) = basis(i, j);
      }
    }
    first_row += basis.rows;
    first_column += basis.columns;
  }
  return children * stored;
}

Dense Expand(const H2Matrix& matrix) {
  const MatrixSide& rows = matrix.rows();
  const MatrixSide& columns = matrix.columns();
  Dense result = {rows.size(), columns.size()};
  for (int64_t index = 0; index < matrix.block_count(); ++index) {
    const BlockView view = matrix.block(index);
    Dense block = Read(view.entries);
    if (view.is_far) {
      block = ExpandBasis(rows, view.row_cluster) * block *
              Transposed(ExpandBasis(columns, view.column_cluster));
    }
    for (int64_t k = 0; k < block.rows * block.columns; ++k) {
      const int64_t i = rows.tree.clusters[view.row_cluster].begin + k / block.columns;
      const int64_t j = columns.tree.clusters[view.column_cluster].begin + k % block.columns;
      const Number entry = rows.scale[i] * block.entries[k] * columns.scale[j];
      result(rows.tree.permutation[i], columns.tree.permutation[j]) = entry;
      if (matrix.is_symmetric() && view.row_cluster != view.column_cluster) {
        result(rows.tree.permutation[j], columns.tree.permutation[i]) = entry;
      }
    }
  }
  return result;
}

void ExpectProduct(const H2Matrix& matrix, Dense dense, Transposition transposition, int count,
                   bool x_is_complex) {
  if (transposition != Transposition::kNone) dense = Transposed(dense);
  if (transposition == Transposition::kAdjoint) {
    for (Number& entry : dense.entries) entry = std::conj(entry);
  }
  Dense vectors = {count, dense.columns};
  std::vector<double> x;
  for (Number& entry : vectors.entries) {
    entry.real(x.emplace_back(Random()));
    if (x_is_complex) entry.imag(x.emplace_back(Random()));
  }
  const Dense expected = vectors * Transposed(dense);
  const bool y_is_complex = x_is_complex || matrix.is_complex();
  ForEachTarget([&] {
    std::vector<double> y(expected.entries.size() * (y_is_complex ? 2 : 1), 1e30);
    ASSERT_TRUE(Multiply(matrix, transposition, {x, count, x_is_complex}, {y, count, y_is_complex},
                         Progress())
                    .ok());
    for (size_t i = 0; i < expected.entries.size(); ++i) {
      const Number value = y_is_complex ? Number(y[2 * i], y[2 * i + 1]) : y[i];
      ASSERT_LT(std::abs(value - expected.entries[i]), 1e-10) << "entry " << i;
    }
  });
}

TEST(ProductTest, MatchesTheDenseMatrixInEveryForm) {
  for (int kind = 0; kind < 8; ++kind) {
    SCOPED_TRACE(kind);
    const std::unique_ptr<H2Matrix> matrix = RandomMatrix(
        kind < 4 ? Precision::kSingle : Precision::kDouble, (kind & 1) != 0, (kind & 2) != 0);
    const Dense dense = Expand(*matrix);
    for (const Transposition transposition :
         {Transposition::kNone, Transposition::kTranspose, Transposition::kAdjoint}) {
      ExpectProduct(*matrix, dense, transposition, 1, /*x_is_complex=*/false);
      ExpectProduct(*matrix, dense, transposition, 3, /*x_is_complex=*/false);
      ExpectProduct(*matrix, dense, transposition, 9, /*x_is_complex=*/true);
    }
    ExpectProduct(*matrix, dense, Transposition::kNone, 21, /*x_is_complex=*/false);
  }
}

TEST(ProductTest, RefusesWrongShapesAndStopsWhenCancelled) {
  const std::unique_ptr<H2Matrix> matrix = RandomMatrix(Precision::kSingle, false, false);
  const std::vector<double> x(110);
  std::vector<double> y(150);
  Progress progress;
  EXPECT_EQ(Multiply(*matrix, Transposition::kTranspose, {x}, {y}, progress).message(),
            "x has 110 real numbers, but must be 1 real vectors of length 150");
  EXPECT_EQ(Multiply(*matrix, Transposition::kNone, {x}, {y, 1, true}, progress).code(),
            absl::StatusCode::kInvalidArgument);
  progress.Cancel();
  EXPECT_EQ(Multiply(*matrix, Transposition::kNone, {x}, {y}, progress).code(),
            absl::StatusCode::kCancelled);
}

}  // namespace
}  // namespace h2bem
