#include "engine/solve/solve_memory.h"

#include <algorithm>
#include <cmath>

#include "engine/base/memory.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

constexpr int kSlices = 8;

// The size of an operator without symmetry, on a smooth body.
int64_t UsualBytes(const AssemblyOptions& options, const Boundary& boundary) {
  const double digits = std::log10(options.tolerance);
  return std::llround((options.wavenumber.real() != 0 ? 500 : 250) * digits * digits) *
         std::ssize(boundary.areas());
}

int64_t IterationBytes(const SystemPlan& plan) {
  // GMRES restarts sooner if memory is short.
  const int64_t vectors = (plan.equation.method == Method::kCg ? 14 : 40) *
                          std::min(plan.right_side.known.count(), kRightSidesAtOnce);
  const int64_t rows = plan.right_side.known.rows();
  const bool has_factor = std::holds_alternative<InverseFactorPlan>(plan.equation.preconditioner);
  return rows * (vectors * (plan.is_complex() ? 2 : 1) * int64_t{sizeof(double)} +
                 (has_factor ? SingleLayerInverse::kBytesPerTriangle : 0));
}

}  // namespace

std::vector<PlannedOperator> OperatorsOf(const SystemPlan& plan, int64_t most_bytes_for_one_use) {
  std::vector<PlannedOperator> operators;
  const std::vector<AssemblyOptions> of_equation = plan.equation.matrix.Integrals();
  for (const AssemblyOptions& options : plan.right_side.matrix.Integrals()) {
    if (std::ranges::count(of_equation, options) > 0) continue;
    const bool is_large = UsualBytes(options, plan.setting.boundary()) > most_bytes_for_one_use;
    operators.push_back({options, OperatorRole::kRightSide, is_large ? kSlices : 1});
  }
  for (const AssemblyOptions& options : of_equation)
    operators.push_back({options, OperatorRole::kEquation});
  if (const auto* sum = std::get_if<OperatorSum>(&plan.equation.preconditioner)) {
    for (const AssemblyOptions& options : sum->Integrals())
      operators.push_back({options, OperatorRole::kPreconditioner});
  }
  return operators;
}

absl::StatusOr<MemoryEstimate> EstimateMemory(const SystemPlan& plan,
                                              int64_t most_bytes_for_one_use, Progress& progress) {
  MemoryEstimate together;
  MemoryEstimate right_side;
  int64_t spare_bytes = 0;
  for (const auto& [options, role, slices] : OperatorsOf(plan, most_bytes_for_one_use)) {
    H2BEM_ASSIGN_OR_RETURN(MemoryEstimate one,
                           EstimateMemory(plan.setting.boundary().mesh(), options, progress));
    if (one.is_floor) return one;
    if (role == OperatorRole::kRightSide) {
      one.operator_bytes = one.basis_bytes + (one.operator_bytes - one.basis_bytes) / slices;
      if (one.peak_bytes() > right_side.peak_bytes()) right_side = one;
      if (slices == 1) spare_bytes += one.operator_bytes;
    } else {
      together.operator_bytes += one.operator_bytes;
      together.working_bytes = std::max(together.working_bytes, one.working_bytes);
    }
  }
  together.working_bytes = std::max(together.working_bytes, IterationBytes(plan));
  if (together.peak_bytes() + spare_bytes < MemoryLimit() / 2)
    together.operator_bytes += spare_bytes;
  MemoryEstimate most = right_side.peak_bytes() > together.peak_bytes() ? right_side : together;
  most.working_bytes += plan.data_bytes;
  return most;
}

}  // namespace h2bem
