#include "engine/linalg/krylov_cycles.h"

#include <cmath>
#include <optional>
#include <utility>

#include "engine/base/threads.h"
#include "engine/linalg/deflation.h"

namespace h2bem {

CgCycle::CgCycle(std::span<const double> weights, MultiVector residual)
    : weights_(weights),
      r_(std::move(residual)),
      x_(r_.rows(), 1, r_.is_complex()),
      p_(x_),
      product_of_p_(x_),
      best_(x_),
      least_(WeightedNorm(weights, r_)) {}

void CgCycle::Step(const MultiVector& z, MultiVector product) {
  const double previous = std::exchange(r_dot_z_, RealDot(r_, z));
  const double beta = previous != 0 ? r_dot_z_ / previous : 0;
  p_ *= beta;
  p_ += z;
  product.AddScaled(beta, product_of_p_);
  product_of_p_ = std::move(product);
  const double alpha = r_dot_z_ / RealDot(p_, product_of_p_);
  can_go_on_ = std::isnormal(alpha);
  if (!can_go_on_) return;
  x_.AddScaled(alpha, p_);
  r_.AddScaled(-alpha, product_of_p_);
  if (const double norm = WeightedNorm(weights_, r_); norm < least_) {
    least_ = norm;
    best_ = x_;
  }
}

void GmresCycle::Rotation::Apply(std::vector<Scalar>& column) const {
  const Scalar upper = column[row];
  column[row] = std::conj(cosine) * upper + std::conj(sine) * column[row + 1];
  column[row + 1] = cosine * column[row + 1] - sine * upper;
}

GmresCycle::GmresCycle(std::span<const double> weights, MultiVector residual) : weights_(weights) {
  const double norm = WeightedNorm(weights, residual);
  right_side_ = {norm};
  Extend(std::move(residual), norm);
}

void GmresCycle::Extend(MultiVector vector, double norm) {
  if (std::isnormal(norm)) basis_.push_back((1 / norm) * std::move(vector));
}

bool GmresCycle::AddColumn(std::vector<Scalar> column) {
  std::vector<Scalar> unrotated = column;
  for (const Rotation& rotation : rotations_) rotation.Apply(column);
  const size_t diagonal = columns_.size();
  std::vector<Rotation> more;
  for (size_t row = column.size() - 1; row-- > diagonal;) {
    const double length = std::hypot(std::abs(column[row]), std::abs(column[row + 1]));
    if (!std::isnormal(length)) {
      if (row == diagonal) return false;
      continue;
    }
    more.push_back({row, column[row] / length, column[row + 1] / length});
    column[row] = length;
  }
  right_side_.resize(column.size());
  for (const Rotation& rotation : more) {
    rotation.Apply(right_side_);
    rotations_.push_back(rotation);
  }
  column.resize(diagonal + 1);
  columns_.push_back(std::move(column));
  unrotated_.push_back(std::move(unrotated));
  return true;
}

void GmresCycle::Step(const MultiVector& /*z*/, MultiVector product) {
  std::vector<Scalar> column;
  for (const MultiVector& earlier : basis_) {
    column.push_back(WeightedDot(weights_, earlier, product));
    product.AddScaled(-column.back(), earlier);
  }
  const double norm = WeightedNorm(weights_, product);
  column.emplace_back(norm);
  if (AddColumn(std::move(column))) {
    Extend(std::move(product), norm);
    return;
  }
  // The matrix is singular on this direction, which is of no use.
  basis_.back().Reset(product.rows(), 1, product.is_complex());
  columns_.emplace_back(basis_.size()).back() = 1;
  right_side_.push_back(right_side_.back());
  right_side_[columns_.size() - 1] = 0;
}

MultiVector GmresCycle::Combination(std::span<const Scalar> coefficients) const {
  MultiVector sum(std::ssize(weights_), 1);
  for (size_t j = coefficients.size(); j-- > 0;) sum.AddScaled(coefficients[j], basis_[j]);
  return sum;
}

MultiVector GmresCycle::Correction() const {
  std::vector<Scalar> coefficients(right_side_.begin(), right_side_.begin() + length());
  for (size_t j = columns_.size(); j-- > 0;) {
    coefficients[j] /= columns_[j][j];
    for (size_t i = 0; i < j; ++i) coefficients[i] -= columns_[j][i] * coefficients[j];
  }
  MultiVector sum = Combination(coefficients);
  if (earlier_.count() > 0) sum += earlier_;
  return sum;
}

bool GmresCycle::Shorten() {
  if (!basis_.front().is_complex() || length() < 3) return false;
  std::vector<Scalar> residual(right_side_.size());
  residual.back() = right_side_.back();
  for (size_t i = rotations_.size(); i-- > 0;) {
    const auto& [row, cosine, sine] = rotations_[i];
    Rotation{row, std::conj(cosine), -sine}.Apply(residual);
  }
  std::optional<Deflation> deflation = Deflate(unrotated_, residual, length() / 3);
  if (!deflation) return false;
  GmresCycle next(weights_, MultiVector(std::ssize(weights_), 1));
  next.right_side_ = std::move(deflation->residual);
  for (std::vector<Scalar>& column : deflation->hessenberg) {
    if (!next.AddColumn(std::move(column))) return false;
  }
  next.earlier_ = Correction();
  next.basis_.resize(deflation->basis.size());
  ParallelFor(std::ssize(next.basis_),
              [&](int64_t j) { next.basis_[j] = Combination(deflation->basis[j]); });
  *this = std::move(next);
  return true;
}

}  // namespace h2bem
