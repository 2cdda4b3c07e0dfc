// What solving a plan takes, found before anything is assembled.

#ifndef ENGINE_SOLVE_SOLVE_MEMORY_H_
#define ENGINE_SOLVE_SOLVE_MEMORY_H_

#include <cstdint>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/estimate/estimate.h"
#include "engine/formulations/system_plan.h"
#include "engine/solve/solve.h"

namespace h2bem {

struct PlannedOperator {
  AssemblyOptions options;
  OperatorRole role;
  int slices = 1;
  AssemblyOptions asked;  // The plan names it so, without knowing how often it serves.
};

// What is assembled for an operator. On a surface of its own, an operator and its transpose are
// one.
AssemblyOptions AsAssembled(const AssemblyOptions& options);

// A system's integral operators, each once. `most_bytes_for_one_use` is the OperatorSource's.
std::vector<PlannedOperator> OperatorsOf(const PlannedSystem& system, const Boundary& boundary,
                                         int64_t most_bytes_for_one_use);

// The most that the solve would hold at once. A right side's operator can go before the others
// come, and so counts beside them only where memory is plentiful.
absl::StatusOr<MemoryEstimate> EstimateMemory(const SystemPlan& plan,
                                              int64_t most_bytes_for_one_use, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SOLVE_MEMORY_H_
