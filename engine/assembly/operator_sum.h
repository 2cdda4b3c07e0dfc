// A matrix that is described, but not yet assembled:
//
//   Σ left · A · right
//
// Each A is a boundary integral operator, given by its AssemblyOptions. Its two factors are at hand
// already, such as a diagonal or a mass matrix. So a sum tells what it needs before it costs
// anything. A product of sums, or a block matrix of them, may take the place of an A.

#ifndef ENGINE_ASSEMBLY_OPERATOR_SUM_H_
#define ENGINE_ASSEMBLY_OPERATOR_SUM_H_

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/linalg/linear_operator.h"

namespace h2bem {

struct OperatorSum {
  // An operator that is made from other sums once they are assembled.
  struct Composite {
    std::vector<OperatorSum> parts;
    std::function<LinearOperator(std::vector<LinearOperator>)> combine;
  };

  // It has at least one member, and not both an integral and a composite.
  struct Summand {
    // `assembled` takes the place of the integral or the composite, if there is one.
    LinearOperator Realize(const std::optional<LinearOperator>& assembled) const;

    std::optional<LinearOperator> left;
    std::optional<AssemblyOptions> integral;
    std::optional<LinearOperator> right;
    std::shared_ptr<const Composite> composite = nullptr;
  };

  OperatorSum() = default;
  // NOLINTBEGIN(*-explicit-constructor): an operator is a sum of one term.
  OperatorSum(const AssemblyOptions& integral) : summands{{{}, integral, {}}} {}
  OperatorSum(const LinearOperator& matrix) : summands{{matrix, {}, {}}} {}
  // NOLINTEND(*-explicit-constructor)

  // The integral operators, each once.
  std::vector<AssemblyOptions> Integrals() const;
  bool is_complex() const;

  std::vector<Summand> summands;
};

OperatorSum operator+(OperatorSum left, const OperatorSum& right);
OperatorSum operator*(const LinearOperator& left, OperatorSum sum);
OperatorSum operator*(OperatorSum sum, const LinearOperator& right);

OperatorSum Product(OperatorSum left, OperatorSum right);
// See Twice and BlockOperator.
OperatorSum TwiceSum(OperatorSum block);
OperatorSum BlockSum(int64_t rows, int64_t columns, std::vector<BlockPlace> places,
                     std::vector<OperatorSum> blocks);

using FetchOperator = absl::FunctionRef<absl::StatusOr<LinearOperator>(const AssemblyOptions&)>;

absl::StatusOr<LinearOperator> Realize(const OperatorSum::Summand& summand, FetchOperator fetch);
// The sum as one operator. It must not be empty.
absl::StatusOr<LinearOperator> Realize(const OperatorSum& sum, FetchOperator fetch);

}  // namespace h2bem

#endif  // ENGINE_ASSEMBLY_OPERATOR_SUM_H_
