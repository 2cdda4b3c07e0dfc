#include "engine/linalg/linear_operator.h"

#include <algorithm>
#include <cassert>

#include "absl/strings/str_cat.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

template <class Entry>
SparseOperator DiagonalOf(std::vector<Entry> entries) {
  const int64_t size = std::ssize(entries);
  const bool is_complex =
      std::ranges::any_of(entries, [](Entry each) { return std::imag(each) != 0; });
  return {{size, size, is_complex},
          [entries = std::move(entries)](const MultiVector& x, MultiVector& y) {
            y += x;
            y = ScaleRows(entries, std::move(y));
          }};
}

}  // namespace

absl::Status LinearOperator::Apply(const MultiVector& x, MultiVector& y,
                                   const Progress& progress) const {
  if (x.rows() != shape_.columns) {
    return absl::InternalError(absl::StrCat("an operator with ", shape_.columns,
                                            " columns got vectors of length ", x.rows()));
  }
  y.Reset(shape_.rows, x.count(), shape_.is_complex || x.is_complex());
  return (*product_)(x, y, progress);
}

LinearOperator operator+(const LinearOperator& left, const LinearOperator& right) {
  LinearOperator::Shape shape = left.shape();
  assert(shape.rows == right.shape().rows && shape.columns == right.shape().columns);
  shape.is_complex |= right.shape().is_complex;
  return {shape, [=](const MultiVector& x, MultiVector& y, const Progress& progress) {
            H2BEM_RETURN_IF_ERROR(left.Apply(x, y, progress));
            MultiVector more;
            H2BEM_RETURN_IF_ERROR(right.Apply(x, more, progress));
            y += more;
            return absl::OkStatus();
          }};
}

LinearOperator operator*(const LinearOperator& left, const LinearOperator& right) {
  const LinearOperator::Shape shape = {left.shape().rows, right.shape().columns,
                                       left.shape().is_complex || right.shape().is_complex};
  return {shape, [=](const MultiVector& x, MultiVector& y, const Progress& progress) {
            MultiVector between;
            H2BEM_RETURN_IF_ERROR(right.Apply(x, between, progress));
            return left.Apply(between, y, progress);
          }};
}

LinearOperator operator*(Scalar factor, const LinearOperator& matrix) {
  LinearOperator::Shape shape = matrix.shape();
  shape.is_complex |= factor.imag() != 0;
  return {shape, [=](const MultiVector& x, MultiVector& y, const Progress& progress) {
            H2BEM_RETURN_IF_ERROR(matrix.Apply(x, y, progress));
            if (shape.is_complex) y.MakeComplex();
            y *= factor;
            return absl::OkStatus();
          }};
}

LinearOperator BlockOperator(int64_t rows, int64_t columns, std::vector<BlockPlace> places,
                             std::vector<LinearOperator> blocks) {
  const bool is_complex = std::ranges::any_of(
      blocks, [](const LinearOperator& block) { return block.shape().is_complex; });
  return {{rows, columns, is_complex},
          [places = std::move(places), blocks = std::move(blocks)](
              const MultiVector& x, MultiVector& y, const Progress& progress) {
            for (size_t i = 0; i < blocks.size(); ++i) {
              MultiVector product;
              H2BEM_RETURN_IF_ERROR(blocks[i].Apply(
                  x.Rows(places[i].first_column, blocks[i].shape().columns), product, progress));
              y.AddToRows(places[i].first_row, std::move(product));
            }
            return absl::OkStatus();
          }};
}

LinearOperator Twice(const LinearOperator& block) {
  const auto& [rows, columns, is_complex] = block.shape();
  return {{2 * rows, 2 * columns, is_complex},
          [block](MultiVector x, MultiVector& y, const Progress& progress) {
            x.Reshape(block.shape().columns);
            H2BEM_RETURN_IF_ERROR(block.Apply(x, y, progress));
            y.Reshape(2 * block.shape().rows);
            return absl::OkStatus();
          }};
}

SparseOperator::SparseOperator(const Shape& shape,
                               std::function<void(const MultiVector&, MultiVector&)> product)
    : LinearOperator(shape, [product = std::move(product)](const MultiVector& x, MultiVector& y,
                                                           const Progress& /*progress*/) {
        product(x, y);
        return absl::OkStatus();
      }) {}

MultiVector SparseOperator::operator()(const MultiVector& x) const {
  assert(x.rows() == shape().columns);
  MultiVector y;
  Apply(x, y, Progress()).IgnoreError();
  return y;
}

SparseOperator Diagonal(std::vector<double> entries) { return DiagonalOf(std::move(entries)); }
SparseOperator Diagonal(std::vector<Scalar> entries) { return DiagonalOf(std::move(entries)); }

}  // namespace h2bem
