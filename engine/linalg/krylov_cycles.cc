#include "engine/linalg/krylov_cycles.h"

#include <cmath>
#include <utility>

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

void GmresCycle::Rotation::Apply(Scalar& upper, Scalar& lower) const {
  const Scalar turned = std::conj(cosine) * upper + sine * lower;
  lower = cosine * lower - sine * upper;
  upper = turned;
}

GmresCycle::GmresCycle(std::span<const double> weights, MultiVector residual) : weights_(weights) {
  const double norm = WeightedNorm(weights, residual);
  right_side_ = {norm};
  Extend(std::move(residual), norm);
}

void GmresCycle::Extend(MultiVector vector, double norm) {
  if (std::isnormal(norm)) basis_.push_back((1 / norm) * std::move(vector));
}

void GmresCycle::Step(const MultiVector& /*z*/, MultiVector product) {
  std::vector<Scalar> column;
  for (const MultiVector& earlier : basis_) {
    column.push_back(WeightedDot(weights_, earlier, product));
    product.AddScaled(-column.back(), earlier);
  }
  const double norm = WeightedNorm(weights_, product);
  for (size_t i = 0; i < rotations_.size(); ++i) rotations_[i].Apply(column[i], column[i + 1]);
  const double length = std::hypot(std::abs(column.back()), norm);
  if (!std::isnormal(length)) {
    // The matrix is singular on this direction, which is of no use.
    basis_.back().Reset(product.rows(), 1, product.is_complex());
    columns_.emplace_back(column.size()).back() = 1;
    right_side_.push_back(right_side_.back());
    right_side_[columns_.size() - 1] = 0;
    return;
  }
  rotations_.push_back({column.back() / length, norm / length});
  column.back() = length;
  right_side_.emplace_back(0);
  rotations_.back().Apply(right_side_[column.size() - 1], right_side_.back());
  columns_.push_back(std::move(column));
  Extend(std::move(product), norm);
}

MultiVector GmresCycle::Correction() const {
  std::vector<Scalar> coefficients = right_side_;
  MultiVector sum(std::ssize(weights_), 1);
  for (size_t j = columns_.size(); j-- > 0;) {
    const Scalar coefficient = coefficients[j] / columns_[j][j];
    for (size_t i = 0; i < j; ++i) coefficients[i] -= columns_[j][i] * coefficient;
    sum.AddScaled(coefficient, basis_[j]);
  }
  return sum;
}

}  // namespace h2bem
