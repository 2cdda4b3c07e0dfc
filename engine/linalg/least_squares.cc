#include "engine/linalg/least_squares.h"

#include <eigen3/Eigen/Core>
#include <eigen3/Eigen/QR>

namespace h2bem {

LeastSquares FitColumns(const MultiVector& columns, const MultiVector& target,
                        std::span<const double> noises) {
  const int64_t rows = columns.rows();
  const int64_t count = columns.count();
  Eigen::MatrixXcd both = Eigen::MatrixXcd::Zero(rows + count + 1, count + 1);
  for (int64_t j = 0; j <= count; ++j) {
    for (int64_t i = 0; i < rows; ++i) both(i, j) = j < count ? columns(i, j) : target(i, 0);
    if (j < count) both(rows + j, j) = noises[j];
  }
  // The target's column ends as Qᴴ target, with the misfit on the diagonal.
  const Eigen::HouseholderQR<Eigen::Ref<Eigen::MatrixXcd>> factors(both);
  LeastSquares fit = {std::vector<Scalar>(count), std::abs(both(count, count))};
  for (int64_t j = count; j-- > 0;) {
    Scalar rest = both(j, count);
    for (int64_t k = j + 1; k < count; ++k) rest -= both(j, k) * fit.coefficients[k];
    if (both(j, j) != 0.0) fit.coefficients[j] = rest / both(j, j);
  }
  return fit;
}

}  // namespace h2bem
