#include "engine/linalg/multi_vector.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <numeric>

namespace h2bem {

MultiVector::MultiVector(const Vectors<const double>& vectors)
    : values_(vectors.values.begin(), vectors.values.end()),
      count_(vectors.count),
      parts_(vectors.is_complex ? 2 : 1) {
  if (count_ > 0) rows_ = std::ssize(values_) / components();
}

MultiVector MultiVector::FromColumn(std::span<const Scalar> entries) {
  MultiVector x(std::ssize(entries), 1);
  for (int64_t i = 0; i < x.rows(); ++i) x.Set(i, 0, entries[i]);
  return x;
}

void MultiVector::Reset(int64_t rows, int64_t count, bool is_complex) {
  rows_ = rows;
  count_ = count;
  parts_ = is_complex ? 2 : 1;
  values_.assign(rows * components(), 0);
}

void MultiVector::MakeComplex() {
  if (is_complex()) return;
  std::vector<double> pairs(2 * values_.size());
  for (size_t i = 0; i < values_.size(); ++i) pairs[2 * i] = values_[i];
  values_ = std::move(pairs);
  parts_ = 2;
}

bool MultiVector::IsZero() const {
  return std::ranges::all_of(values_, [](double value) { return value == 0; });
}

MultiVector MultiVector::Columns(int64_t first, int64_t most) const {
  const int64_t length = rows_ * parts_;
  const int64_t count = std::min(most, count_ - first);
  return MultiVector(
      {std::span(values_).subspan(first * length, count * length), count, is_complex()});
}

void MultiVector::SetColumn(int64_t column, const MultiVector& single) {
  assert(single.rows_ == rows_ && single.count_ == 1);
  if (single.parts_ == parts_) {
    std::ranges::copy(single.values_, values_.begin() + column * rows_ * parts_);
  } else {
    for (int64_t i = 0; i < rows_; ++i) Set(i, column, single(i, 0));
  }
}

std::vector<Scalar> MultiVector::Entries(int64_t column) const {
  std::vector<Scalar> entries(rows_);
  for (int64_t i = 0; i < rows_; ++i) entries[i] = (*this)(i, column);
  return entries;
}

MultiVector MultiVector::Rows(int64_t first, int64_t count) const {
  MultiVector part(count, count_, is_complex());
  for (int64_t k = 0; k < count_; ++k) {
    std::copy_n(values_.begin() + (k * rows_ + first) * parts_, count * parts_,
                part.values_.begin() + k * count * parts_);
  }
  return part;
}

void MultiVector::AddToRows(int64_t first, MultiVector rows) {
  assert(first + rows.rows_ <= rows_ && rows.count_ == count_);
  if (rows.is_complex()) MakeComplex();
  if (is_complex()) rows.MakeComplex();
  const int64_t length = rows.rows_ * parts_;
  for (int64_t k = 0; k < count_; ++k) {
    for (int64_t i = 0; i < length; ++i)
      values_[(k * rows_ + first) * parts_ + i] += rows.values_[k * length + i];
  }
}

MultiVector& MultiVector::AddScaled(Scalar factor, const MultiVector& x) {
  assert(x.rows_ == rows_ && x.count_ == count_);
  const double real = factor.real();
  const double imaginary = factor.imag();
  if (x.is_complex() || imaginary != 0) MakeComplex();
  const std::vector<double>& from = x.values_;
  if (x.parts_ != parts_) {
    for (size_t i = 0; i < from.size(); ++i) {
      values_[2 * i] += real * from[i];
      values_[2 * i + 1] += imaginary * from[i];
    }
  } else if (imaginary == 0) {
    for (size_t i = 0; i < from.size(); ++i) values_[i] += real * from[i];
  } else {
    for (size_t i = 0; i < from.size(); i += 2) {
      const Scalar entry(from[i], from[i + 1]);
      values_[i] += real * entry.real() - imaginary * entry.imag();
      values_[i + 1] += real * entry.imag() + imaginary * entry.real();
    }
  }
  return *this;
}

MultiVector& MultiVector::operator*=(Scalar factor) {
  if (factor.imag() == 0) {
    for (double& value : values_) value *= factor.real();
    return *this;
  }
  for (int64_t k = 0; k < count_; ++k) {
    for (int64_t i = 0; i < rows_; ++i) Set(i, k, factor * (*this)(i, k));
  }
  return *this;
}

Scalar WeightedDot(std::span<const double> weights, const MultiVector& x, const MultiVector& y) {
  assert(x.is_complex() == y.is_complex() && x.count() == 1 && y.count() == 1);
  const std::span<const double> left = x.view().values;
  const std::span<const double> right = y.view().values;
  double real = 0;
  double imaginary = 0;
  if (x.is_complex()) {
    for (size_t i = 0; i < left.size(); i += 2) {
      real += weights[i / 2] * (left[i] * right[i] + left[i + 1] * right[i + 1]);
      imaginary += weights[i / 2] * (left[i] * right[i + 1] - left[i + 1] * right[i]);
    }
  } else {
    for (size_t i = 0; i < left.size(); ++i) real += weights[i] * (left[i] * right[i]);
  }
  return {real, imaginary};
}

double WeightedNorm(std::span<const double> weights, const MultiVector& x) {
  return std::sqrt(WeightedDot(weights, x, x).real());
}

double RealDot(const MultiVector& x, const MultiVector& y) {
  assert(x.bytes() == y.bytes());
  const std::span<const double> left = x.view().values;
  return std::inner_product(left.begin(), left.end(), y.view().values.begin(), 0.0);
}

std::vector<double> Reciprocals(std::vector<double> values) {
  for (double& value : values) value = value != 0 ? 1 / value : 0;
  return values;
}

}  // namespace h2bem
