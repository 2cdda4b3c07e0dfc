// The vectors of a solve: an n × k matrix, with a column for each right-hand side.
//
// It is real until a complex number is put into it, so Laplace's problems take half the memory and
// half the arithmetic without a second copy of any algorithm.

#ifndef ENGINE_LINALG_MULTI_VECTOR_H_
#define ENGINE_LINALG_MULTI_VECTOR_H_

#include <complex>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "engine/linalg/vectors.h"

namespace h2bem {

using Scalar = std::complex<double>;

// The real or the imaginary parts of one column.
template <class Double>
struct Component {
  Double* first;
  int64_t stride;

  Double& operator[](int64_t row) const { return first[row * stride]; }
};

class MultiVector {
 public:
  MultiVector() = default;
  // All entries are zero.
  MultiVector(int64_t rows, int64_t count, bool is_complex = false) {
    Reset(rows, count, is_complex);
  }
  explicit MultiVector(const Vectors<const double>& vectors);
  static MultiVector FromColumn(std::span<const Scalar> entries);

  // Gives it a new shape and zeros, in the memory that it has.
  void Reset(int64_t rows, int64_t count, bool is_complex);
  void MakeComplex();
  // Reads the same numbers as columns of another length, which must divide their count.
  void Reshape(int64_t rows) { count_ = count_ * std::exchange(rows_, rows) / rows; }

  int64_t rows() const { return rows_; }
  int64_t count() const { return count_; }
  bool is_complex() const { return parts_ == 2; }
  int64_t bytes() const { return std::ssize(values_) * int64_t{sizeof(double)}; }
  bool IsZero() const;

  Scalar operator()(int64_t row, int64_t column) const {
    const double* entry = &values_[(column * rows_ + row) * parts_];
    return {entry[0], is_complex() ? entry[1] : 0};
  }
  void Set(int64_t row, int64_t column, Scalar value) {
    if (value.imag() != 0 && !is_complex()) MakeComplex();
    double* entry = &values_[(column * rows_ + row) * parts_];
    entry[0] = value.real();
    if (is_complex()) entry[1] = value.imag();
  }
  void Add(int64_t row, int64_t column, Scalar value) {
    Set(row, column, (*this)(row, column) + value);
  }

  MultiVector Column(int64_t column) const { return Columns(column, 1); }
  // It has fewer than `most` if the columns end before.
  MultiVector Columns(int64_t first, int64_t most) const;
  void SetColumn(int64_t column, const MultiVector& single);
  std::vector<Scalar> Entries(int64_t column) const;
  MultiVector Rows(int64_t first, int64_t count) const;
  // Adds `rows`, which has as many columns, to the rows from `first` on.
  void AddToRows(int64_t first, MultiVector rows);

  // A real operator acts on each component by itself. A complex column has two.
  int64_t components() const { return count_ * parts_; }
  Component<double> component(int64_t index) { return {values_.data() + Start(index), parts_}; }
  Component<const double> component(int64_t index) const {
    return {values_.data() + Start(index), parts_};
  }

  Vectors<double> view() { return {values_, count_, is_complex()}; }
  Vectors<const double> view() const { return {values_, count_, is_complex()}; }

  // Adds factor · x, which must have the same numbers of rows and columns.
  MultiVector& AddScaled(Scalar factor, const MultiVector& x);
  MultiVector& operator+=(const MultiVector& x) { return AddScaled(1, x); }
  MultiVector& operator-=(const MultiVector& x) { return AddScaled(-1, x); }
  MultiVector& operator*=(Scalar factor);

 private:
  int64_t Start(int64_t component) const {
    return component / parts_ * rows_ * parts_ + component % parts_;
  }

  std::vector<double> values_;  // The layout is that of Vectors.
  int64_t rows_ = 0;
  int64_t count_ = 0;
  int64_t parts_ = 1;
};

inline MultiVector operator+(MultiVector x, const MultiVector& y) { return std::move(x += y); }
inline MultiVector operator-(MultiVector x, const MultiVector& y) { return std::move(x -= y); }
inline MultiVector operator*(Scalar factor, MultiVector x) { return std::move(x *= factor); }

// diag(factors) · x, for factors that are doubles or Scalars.
template <class Factor>
MultiVector ScaleRows(const std::vector<Factor>& factors, MultiVector x) {
  for (int64_t k = 0; k < x.count(); ++k) {
    for (int64_t i = 0; i < x.rows(); ++i) x.Set(i, k, factors[i] * x(i, k));
  }
  return x;
}

// Σ weights[i] conj(x[i]) y[i], for single columns that are both real or both complex.
Scalar WeightedDot(std::span<const double> weights, const MultiVector& x, const MultiVector& y);
double WeightedNorm(std::span<const double> weights, const MultiVector& x);
// The real part of Σ conj(x[i]) y[i], likewise.
double RealDot(const MultiVector& x, const MultiVector& y);

// A zero stays zero, since it stands for an unknown without a function.
std::vector<double> Reciprocals(std::vector<double> values);

}  // namespace h2bem

#endif  // ENGINE_LINALG_MULTI_VECTOR_H_
