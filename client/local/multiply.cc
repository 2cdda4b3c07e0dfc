// The five steps of the product in proto/h2bem/v1/blocks.proto. For Aᵀ the sides change places and
// every block is transposed, and Aᴴ x is the conjugate of Aᵀ times the conjugate of x.

#include "client/local/multiply.h"

#include <complex>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <type_traits>
#include <variant>
#include <vector>

#include "absl/status/status.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

using Complex = std::complex<double>;

double Times(double entry, double x) { return entry * x; }
Complex Times(double entry, Complex x) { return entry * x; }
// Spelled out, since std::complex tests each product for NaN.
Complex Times(Complex entry, Complex x) {
  return {entry.real() * x.real() - entry.imag() * x.imag(),
          entry.real() * x.imag() + entry.imag() * x.real()};
}

// y += M x or Mᵀ x.
template <class Scalar>
void AddProduct(const DenseMatrix& matrix, bool transposed, const Scalar* x, Scalar* y) {
  const auto add = [&]<class Entry>(const std::vector<Entry>& entries) {
    // A checked matrix has complex entries only if it is complex, and then so is Scalar.
    if constexpr (std::is_floating_point_v<Entry> || std::is_same_v<Scalar, Complex>) {
      using Wide = std::conditional_t<std::is_floating_point_v<Entry>, double, Complex>;
      for (int64_t i = 0; i < matrix.rows; ++i) {
        const Entry* row = &entries[i * matrix.columns];
        if (transposed) {
          const Scalar factor = x[i];
          for (int64_t j = 0; j < matrix.columns; ++j) y[j] += Times(Wide(row[j]), factor);
        } else {
          Scalar sum = 0;
          for (int64_t j = 0; j < matrix.columns; ++j) sum += Times(Wide(row[j]), x[j]);
          y[i] += sum;
        }
      }
    }
  };
  std::visit(add, matrix.entries);
}

// A vector on one side: its values in cluster order, and its coefficients in each cluster's basis.
template <class Scalar>
class SideVector {
 public:
  explicit SideVector(const MatrixSide& side)
      : side_(side), values_(side.permutation.size()), offsets_(side.clusters.size()) {
    // The coefficients of siblings lie together, as their parent's transfer matrix takes them.
    int64_t total = side.clusters[0].rank;
    for (const Cluster& cluster : side.clusters) {
      for (const int64_t child : cluster.children) {
        offsets_[child] = total;
        total += side.clusters[child].rank;
      }
    }
    coefficients_.resize(total);
  }

  Scalar& value(size_t position) { return values_[position]; }

  // What a far or a near block of this cluster works on.
  Scalar* operand(int64_t cluster, bool is_far) {
    return is_far ? coefficients_.data() + offsets_[cluster]
                  : values_.data() + side_.clusters[cluster].begin;
  }

  void ComputeCoefficients() {
    for (int64_t cluster = std::ssize(side_.clusters) - 1; cluster >= 0; --cluster) {
      AddProduct(side_.clusters[cluster].basis, true, Below(cluster), operand(cluster, true));
    }
  }

  void ExpandCoefficients() {
    for (int64_t cluster = 0; cluster < std::ssize(side_.clusters); ++cluster) {
      AddProduct(side_.clusters[cluster].basis, false, operand(cluster, true), Below(cluster));
    }
  }

 private:
  // What the rows of the cluster's basis stand for.
  Scalar* Below(int64_t cluster) {
    const std::vector<int64_t>& children = side_.clusters[cluster].children;
    return children.empty() ? operand(cluster, false) : operand(children[0], true);
  }

  const MatrixSide& side_;
  std::vector<Scalar> values_;
  std::vector<int64_t> offsets_;  // Where each cluster begins in coefficients_.
  std::vector<Scalar> coefficients_;
};

template <class Scalar>
absl::Status MultiplyOne(const H2Matrix& matrix, Transposition transposition, const Vectors& x,
                         int64_t vector, Vectors& y, const std::stop_token& stop) {
  constexpr bool kIsComplex = std::is_same_v<Scalar, Complex>;
  const bool transposed = transposition != Transposition::kNone;
  const double imaginary_sign = transposition == Transposition::kAdjoint ? -1 : 1;
  const MatrixSide& from = transposed ? matrix.rows : matrix.columns();
  const MatrixSide& to = transposed ? matrix.columns() : matrix.rows;

  SideVector<Scalar> u(from);
  for (int64_t position = 0; position < x.length; ++position) {
    const Complex entry = from.scale[position] * x.at(from.permutation[position], vector);
    u.value(position) = entry.real();
    if constexpr (kIsComplex) u.value(position).imag(imaginary_sign * entry.imag());
  }
  u.ComputeCoefficients();

  SideVector<Scalar> v(to);
  for (const MatrixBlock& block : matrix.blocks) {
    CLIENT_RETURN_IF_ERROR(CheckNotStopped(stop));
    const bool is_mirrored = matrix.is_symmetric() && block.row_cluster != block.column_cluster;
    if (!transposed || is_mirrored) {
      AddProduct(block.entries, false, u.operand(block.column_cluster, block.is_far),
                 v.operand(block.row_cluster, block.is_far));
    }
    if (transposed || is_mirrored) {
      AddProduct(block.entries, true, u.operand(block.row_cluster, block.is_far),
                 v.operand(block.column_cluster, block.is_far));
    }
  }
  v.ExpandCoefficients();

  for (int64_t position = 0; position < y.length; ++position) {
    const Scalar entry = to.scale[position] * v.value(position);
    const int64_t index = (vector * y.length + to.permutation[position]) * y.reals_per_entry();
    y.values[index] = std::real(entry);
    if constexpr (kIsComplex) y.values[index + 1] = imaginary_sign * entry.imag();
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Vectors> Multiply(const H2Matrix& matrix, Transposition transposition,
                                 const Vectors& x, const std::stop_token& stop) {
  const MatrixSide& to = transposition == Transposition::kNone ? matrix.rows : matrix.columns();
  Vectors y =
      Vectors::Zeros(std::ssize(to.permutation), x.count, matrix.is_complex || x.is_complex);
  const auto multiply = y.is_complex ? MultiplyOne<Complex> : MultiplyOne<double>;
  for (int64_t vector = 0; vector < x.count; ++vector) {
    CLIENT_RETURN_IF_ERROR(multiply(matrix, transposition, x, vector, y, stop));
  }
  return y;
}

}  // namespace h2bem::client
