#ifndef ENGINE_PROBLEMS_OPERATOR_SOURCE_H_
#define ENGINE_PROBLEMS_OPERATOR_SOURCE_H_

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/assemble.h"
#include "engine/solve/single_layer_inverse.h"

namespace h2bem {

// Keeps the last single-layer preconditioner of one mesh. Thread-safe.
class PreconditionerCache {
 public:
  absl::StatusOr<std::shared_ptr<const SingleLayerInverse>> Get(const SurfaceMesh& mesh,
                                                                std::span<const double> areas,
                                                                double decay, Progress& progress);

  // Waits for a Get that is under way.
  int64_t bytes();

 private:
  std::mutex mutex_;
  std::vector<double> areas_;
  double decay_ = 0;
  std::shared_ptr<const SingleLayerInverse> kept_;
};

enum class OperatorRole : std::uint8_t {
  kEquation,
  kRightSide,       // It is applied once, before the others are asked for.
  kPreconditioner,  // It serves a whole octave of wavenumbers.
};

// What a solve would ask for.
struct SolvePlan {
  struct Operator {
    AssemblyOptions options;
    OperatorRole role;
    int slices = 1;
  };

  std::vector<Operator> operators;
  int64_t data_bytes = 0;       // From its start to its end.
  int64_t iteration_bytes = 0;  // Once it has its operators.
};

// Where a solve gets what others may have made before it, all for its mesh.
struct OperatorSource {
  std::function<absl::StatusOr<AssembledOperator>(const AssemblyOptions&, OperatorRole, Progress&)>
      assemble;
  PreconditionerCache& preconditioners;
  // A right side's operator that is expected to take more is assembled in slices.
  int64_t most_bytes_for_one_use = std::numeric_limits<int64_t>::max();
  std::function<absl::StatusOr<AssemblySummary>(const AssemblyOptions&, const Slicing&, Progress&)>
      assemble_in_slices = nullptr;
  // If set, the solve only fills this in, and ends with ABORTED where it would begin to iterate.
  SolvePlan* plan = nullptr;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_OPERATOR_SOURCE_H_
