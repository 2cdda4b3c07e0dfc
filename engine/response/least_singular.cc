#include "engine/response/least_singular.h"

#include <algorithm>
#include <eigen3/Eigen/QR>

namespace h2bem {
namespace {

using ByRows = Eigen::Matrix<std::complex<double>, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

}  // namespace

void LeastSingularVector::AddRow(std::span<const std::complex<double>> row) {
  constexpr int64_t kRowsAtOnce = 1024;
  rows_.insert(rows_.end(), row.begin(), row.end());
  if (std::ssize(rows_) >= (columns_ + kRowsAtOnce) * columns_) Triangulate();
}

void LeastSingularVector::Triangulate() {
  const int64_t count = std::max(std::ssize(rows_) / columns_, columns_);
  rows_.resize(count * columns_);
  const Eigen::HouseholderQR<Eigen::MatrixXcd> factors(
      Eigen::MatrixXcd(Eigen::Map<const ByRows>(rows_.data(), count, columns_)));
  rows_.assign(columns_ * columns_, 0);
  for (int64_t i = 0; i < columns_; ++i) {
    for (int64_t j = i; j < columns_; ++j) rows_[i * columns_ + j] = factors.matrixQR()(i, j);
  }
}

std::vector<std::complex<double>> LeastSingularVector::Solve() {
  Triangulate();
  Eigen::MatrixXcd triangle = Eigen::Map<const ByRows>(rows_.data(), columns_, columns_);
  std::vector<double> norms(columns_);
  for (int64_t j = 0; j < columns_; ++j) {
    const double norm = triangle.col(j).norm();
    norms[j] = norm > 0 ? norm : 1;
    triangle.col(j) /= norms[j];
    constexpr double kLeastPivot = 1e-15;
    if (std::abs(triangle(j, j)) < kLeastPivot) triangle(j, j) = kLeastPivot;
  }
  // Inverse iteration is slow only between singular values that are close, and then either serves.
  constexpr int kIterations = 30;
  Eigen::VectorXcd vector(columns_);
  for (int64_t j = 0; j < columns_; ++j) vector[j] = std::polar(1.0, static_cast<double>(j * j));
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    triangle.triangularView<Eigen::Upper>().adjoint().solveInPlace(vector);
    vector.normalize();
    triangle.triangularView<Eigen::Upper>().solveInPlace(vector);
    vector.normalize();
  }
  std::vector<std::complex<double>> unscaled(columns_);
  for (int64_t j = 0; j < columns_; ++j) unscaled[j] = vector[j] / norms[j];
  return unscaled;
}

}  // namespace h2bem
