#include "engine/linalg/deflation.h"

#include <algorithm>
#include <eigen3/Eigen/Eigenvalues>
#include <eigen3/Eigen/QR>
#include <numeric>

namespace h2bem {
namespace {

using Eigen::MatrixXcd;

SmallColumns ColumnsOf(const MatrixXcd& matrix) {
  SmallColumns columns;
  for (int64_t j = 0; j < matrix.cols(); ++j)
    columns.emplace_back(&matrix(0, j), &matrix(0, j) + matrix.rows());
  return columns;
}

}  // namespace

std::optional<Deflation> Deflate(const SmallColumns& hessenberg,
                                 const std::vector<Scalar>& residual, int kept) {
  const int64_t size = std::ssize(hessenberg);
  MatrixXcd tall = MatrixXcd::Zero(size + 1, size);
  for (int64_t j = 0; j < size; ++j) std::ranges::copy(hessenberg[j], &tall(0, j));
  MatrixXcd spanning = MatrixXcd::Zero(size + 1, kept + 1);
  std::ranges::copy(residual, &spanning(0, kept));
  // The residual is orthogonal to H's columns. So H g - θ g is a multiple of it for a harmonic Ritz
  // pair, and the last row tells which.
  MatrixXcd square = tall.topRows(size);
  for (int64_t i = 0; i < size; ++i)
    square(i, size - 1) -= residual[i] * (tall(size, size - 1) / residual[size]);
  if (!square.allFinite()) return std::nullopt;
  const Eigen::ComplexEigenSolver<MatrixXcd> eigen(square);
  if (eigen.info() != Eigen::Success) return std::nullopt;
  std::vector<int64_t> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](int64_t i) { return std::norm(eigen.eigenvalues()[i]); });
  for (int j = 0; j < kept; ++j)
    std::copy_n(&eigen.eigenvectors()(0, order[j]), size, &spanning(0, j));

  const Eigen::HouseholderQR<MatrixXcd> factors(spanning);
  const MatrixXcd basis = factors.householderQ() * MatrixXcd::Identity(size + 1, kept + 1);
  const MatrixXcd adjoint = basis.adjoint();
  const MatrixXcd ritz = basis.topLeftCorner(size, kept);
  const MatrixXcd images = tall * ritz;
  const Scalar* left = &factors.matrixQR()(0, kept);
  return Deflation{ColumnsOf(basis), ColumnsOf(adjoint * images), {left, left + kept + 1}};
}

}  // namespace h2bem
