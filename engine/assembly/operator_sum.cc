#include "engine/assembly/operator_sum.h"

#include <algorithm>
#include <utility>

#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

// A factor that is missing is the identity.
std::optional<LinearOperator> Times(const std::optional<LinearOperator>& left,
                                    const std::optional<LinearOperator>& right) {
  if (left && right) return *left * *right;
  return left ? left : right;
}

}  // namespace

LinearOperator OperatorSum::Summand::Realize(const std::optional<LinearOperator>& assembled) const {
  return Times(left, Times(assembled, right)).value();
}

std::vector<AssemblyOptions> OperatorSum::Integrals() const {
  std::vector<AssemblyOptions> integrals;
  for (const Summand& summand : summands) {
    if (summand.integral && std::ranges::count(integrals, *summand.integral) == 0)
      integrals.push_back(*summand.integral);
  }
  return integrals;
}

bool OperatorSum::is_complex() const {
  return std::ranges::any_of(summands, [](const Summand& summand) {
    const auto& [left, integral, right] = summand;
    return (left && left->shape().is_complex) || (right && right->shape().is_complex) ||
           (integral && (integral->wavenumber.real() != 0 || integral->weights.is_complex()));
  });
}

OperatorSum operator+(OperatorSum left, const OperatorSum& right) {
  left.summands.insert(left.summands.end(), right.summands.begin(), right.summands.end());
  return left;
}

OperatorSum operator*(const LinearOperator& left, OperatorSum sum) {
  for (OperatorSum::Summand& summand : sum.summands) summand.left = Times(left, summand.left);
  return sum;
}

OperatorSum operator*(OperatorSum sum, const LinearOperator& right) {
  for (OperatorSum::Summand& summand : sum.summands) summand.right = Times(summand.right, right);
  return sum;
}

absl::StatusOr<LinearOperator> Realize(const OperatorSum& sum, FetchOperator fetch) {
  std::optional<LinearOperator> total;
  for (const OperatorSum::Summand& summand : sum.summands) {
    std::optional<LinearOperator> assembled;
    if (summand.integral) {
      H2BEM_ASSIGN_OR_RETURN(assembled, fetch(*summand.integral));
    }
    const LinearOperator term = summand.Realize(assembled);
    total = total ? *total + term : term;
  }
  return std::move(total).value();
}

}  // namespace h2bem
