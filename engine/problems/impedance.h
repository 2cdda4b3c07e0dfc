// A wall of the impedance ζ ρc yields to the pressure u: ∂u/∂n = σ iκ u / ζ.

#ifndef ENGINE_FORMULATIONS_IMPEDANCE_H_
#define ENGINE_FORMULATIONS_IMPEDANCE_H_

#include <optional>

#include "absl/status/statusor.h"
#include "engine/formulations/solve_setting.h"

namespace h2bem {

// It takes each triangle's mean of u to that part of ∂u/∂n. A problem without impedances has none.
absl::StatusOr<std::optional<SparseOperator>> Admittance(const Problem& problem,
                                                         const SolveSetting& setting);

}  // namespace h2bem

#endif  // ENGINE_FORMULATIONS_IMPEDANCE_H_
