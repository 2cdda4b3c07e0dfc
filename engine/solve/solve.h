// The execution of a plan: it assembles the operators, iterates, and recovers the solution.

#ifndef ENGINE_SOLVE_SOLVE_H_
#define ENGINE_SOLVE_SOLVE_H_

#include <cstdint>
#include <functional>
#include <limits>

#include "absl/status/statusor.h"
#include "engine/assembly/assemble.h"
#include "engine/base/progress.h"
#include "engine/formulations/system_plan.h"
#include "engine/precond/preconditioner_cache.h"

namespace h2bem {

enum class OperatorRole : std::uint8_t {
  kEquation,
  kRightSide,       // It is applied once, before the others are asked for.
  kPreconditioner,  // It serves a whole octave of wavenumbers.
};

struct SweepWork;

// Where a solve gets what others may have made before it, all for its mesh.
struct OperatorSource {
  std::function<absl::StatusOr<AssembledOperator>(const AssemblyOptions&, OperatorRole, Progress&)>
      assemble;
  PreconditionerCache& preconditioners;
  // A right side's operator that is expected to take more is assembled in slices.
  int64_t most_bytes_for_one_use = std::numeric_limits<int64_t>::max();
  std::function<absl::StatusOr<AssemblySummary>(const AssemblyOptions&, const Slicing&, Progress&)>
      assemble_in_slices = nullptr;
  // The step of a sweep has both. Its bands take no more than the bytes for one use.
  SweepWork* sweep = nullptr;
  std::function<absl::StatusOr<DeviceSet>()> devices = nullptr;
};

// Not to converge is no error: the summary tells of it.
absl::StatusOr<Solution> Solve(SystemPlan plan, const OperatorSource& source, Progress& progress);

}  // namespace h2bem

#endif  // ENGINE_SOLVE_SOLVE_H_
