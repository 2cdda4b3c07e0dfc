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

int64_t IterationBytes(const PlannedSystem& system, const SolveSetting& setting) {
  const int64_t step_bytes = system.right_side.known.rows() *
                             std::min(system.right_side.known.count(), kRightSidesAtOnce) *
                             (system.is_complex() ? 2 : 1) * int64_t{sizeof(double)};
  // GMRES restarts sooner if memory is short.
  int64_t vectors = system.equation.method == Method::kCg ? 14 : 40;
  int64_t of_restarts = 0;
  if (system.equation.is_resonant && step_bytes > 0) {
    const int64_t kept = StepsKept({}, step_bytes);
    vectors += std::min<int64_t>(std::llround(setting.modes()), kept);
    // A restart has a third more vectors, and about eight square matrices.
    if (setting.modes() > static_cast<double>(kept))
      of_restarts = kept / 3 * step_bytes + 8 * kept * kept * int64_t{sizeof(Scalar)};
  }
  return vectors * step_bytes + of_restarts + FactorBytes(system.equation.preconditioner);
}

absl::StatusOr<MemoryEstimate> EstimateSystem(const PlannedSystem& system,
                                              const SolveSetting& setting,
                                              int64_t most_bytes_for_one_use, Progress& progress) {
  const Boundary& boundary = setting.boundary();
  MemoryEstimate together;
  MemoryEstimate right_side;
  int64_t spare_bytes = 0;
  for (const auto& [options, role, slices, asked] :
       OperatorsOf(system, boundary, most_bytes_for_one_use)) {
    H2BEM_ASSIGN_OR_RETURN(MemoryEstimate one, EstimateMemory(boundary.mesh(), options, progress));
    if (one.is_floor) return one;
    // The operators of regions are all in one block matrix, and so in memory at once.
    if (role == OperatorRole::kRightSide && !options.surface) {
      one.operator_bytes = one.basis_bytes + (one.operator_bytes - one.basis_bytes) / slices;
      if (one.peak_bytes() > right_side.peak_bytes()) right_side = one;
      if (slices == 1 && !HasWaveForm(options.form) && one.product_bytes == 0)
        spare_bytes += one.operator_bytes;
    } else {
      together.operator_bytes += one.operator_bytes;
      together.working_bytes = std::max(together.working_bytes, one.working_bytes);
      together.product_bytes = std::max(together.product_bytes, one.product_bytes);
    }
  }
  together.working_bytes =
      std::max(together.working_bytes, IterationBytes(system, setting) + together.product_bytes);
  if (together.peak_bytes() + spare_bytes < MemoryLimit() / 2)
    together.operator_bytes += spare_bytes;
  return right_side.peak_bytes() > together.peak_bytes() ? right_side : together;
}

}  // namespace

AssemblyOptions AsAssembled(const AssemblyOptions& options) {
  return options.surface && IsStoredTransposed(options) ? Transposed(options) : options;
}

std::vector<PlannedOperator> OperatorsOf(const PlannedSystem& system, const Boundary& boundary,
                                         int64_t most_bytes_for_one_use) {
  std::vector<PlannedOperator> operators;
  const auto add = [&](const std::vector<AssemblyOptions>& integrals, OperatorRole role) {
    for (const AssemblyOptions& integral : integrals) {
      const AssemblyOptions options = AsAssembled(integral);
      if (std::ranges::count(operators, options, &PlannedOperator::asked) > 0) continue;
      // Only a summand that is linear in its operator can take that in slices.
      const bool is_sliced = role == OperatorRole::kRightSide &&
                             UsualBytes(options, boundary) > most_bytes_for_one_use &&
                             std::ranges::count(system.right_side.matrix.summands, integral,
                                                &OperatorSum::Summand::integral) > 0;
      operators.push_back({options, role, is_sliced ? kSlices : 1, options});
      operators.back().options.serves_once =
          role == OperatorRole::kRightSide && HasMultipoleForm(options.form);
    }
  };
  add(system.equation.matrix.Integrals(), OperatorRole::kEquation);
  add(system.right_side.matrix.Integrals(), OperatorRole::kRightSide);
  add(IntegralsOf(system.equation.preconditioner), OperatorRole::kPreconditioner);
  return operators;
}

absl::StatusOr<MemoryEstimate> EstimateMemory(const SystemPlan& plan,
                                              int64_t most_bytes_for_one_use, Progress& progress) {
  MemoryEstimate most;
  for (const PlannedSystem& system : plan.systems) {
    H2BEM_ASSIGN_OR_RETURN(const MemoryEstimate one,
                           EstimateSystem(system, plan.setting, most_bytes_for_one_use, progress));
    if (one.is_floor) return one;
    if (one.peak_bytes() > most.peak_bytes()) most = one;
    most.working_bytes = std::max(most.working_bytes, system.recovery_bytes - most.operator_bytes);
  }
  most.working_bytes += plan.data_bytes;
  return most;
}

}  // namespace h2bem
