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

OperatorSum AsSum(OperatorSum::Composite composite) {
  OperatorSum sum;
  sum.summands.emplace_back().composite =
      std::make_shared<const OperatorSum::Composite>(std::move(composite));
  return sum;
}

}  // namespace

LinearOperator OperatorSum::Summand::Realize(const std::optional<LinearOperator>& assembled) const {
  return Times(left, Times(assembled, right)).value();
}

std::vector<AssemblyOptions> OperatorSum::Integrals() const {
  std::vector<AssemblyOptions> integrals;
  const auto add = [&](const AssemblyOptions& integral) {
    if (std::ranges::count(integrals, integral) == 0) integrals.push_back(integral);
  };
  for (const Summand& summand : summands) {
    if (summand.integral) add(*summand.integral);
    if (!summand.composite) continue;
    for (const OperatorSum& part : summand.composite->parts)
      std::ranges::for_each(part.Integrals(), add);
  }
  return integrals;
}

bool OperatorSum::is_complex() const {
  return std::ranges::any_of(summands, [](const Summand& summand) {
    const auto& [left, integral, right, composite] = summand;
    return (left && left->shape().is_complex) || (right && right->shape().is_complex) ||
           (integral && integral->is_complex()) ||
           (composite && std::ranges::any_of(composite->parts, &OperatorSum::is_complex));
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

OperatorSum Product(OperatorSum left, OperatorSum right) {
  return AsSum(
      {{std::move(left), std::move(right)},
       [](const std::vector<LinearOperator>& factors) { return factors[0] * factors[1]; }});
}

OperatorSum TwiceSum(OperatorSum block) {
  return AsSum({{std::move(block)}, [](const std::vector<LinearOperator>& assembled) {
                  return Twice(assembled.front());
                }});
}

OperatorSum BlockSum(int64_t rows, int64_t columns, std::vector<BlockPlace> places,
                     std::vector<OperatorSum> blocks) {
  return AsSum(
      {std::move(blocks), [=, places = std::move(places)](std::vector<LinearOperator> assembled) {
         return BlockOperator(rows, columns, places, std::move(assembled));
       }});
}

absl::StatusOr<LinearOperator> Realize(const OperatorSum::Summand& summand, FetchOperator fetch) {
  if (summand.integral) {
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator assembled, fetch(*summand.integral));
    return summand.Realize(assembled);
  }
  if (!summand.composite) return summand.Realize(std::nullopt);
  std::vector<LinearOperator> parts;
  for (const OperatorSum& part : summand.composite->parts) {
    H2BEM_ASSIGN_OR_RETURN(LinearOperator assembled, Realize(part, fetch));
    parts.push_back(std::move(assembled));
  }
  return summand.Realize(summand.composite->combine(std::move(parts)));
}

absl::StatusOr<LinearOperator> Realize(const OperatorSum& sum, FetchOperator fetch) {
  std::optional<LinearOperator> total;
  for (const OperatorSum::Summand& summand : sum.summands) {
    H2BEM_ASSIGN_OR_RETURN(const LinearOperator term, Realize(summand, fetch));
    total = total ? *total + term : term;
  }
  return std::move(total).value();
}

}  // namespace h2bem
