#ifndef ENGINE_PRECOND_PRECONDITIONER_CACHE_H_
#define ENGINE_PRECOND_PRECONDITIONER_CACHE_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/assembly/options.h"
#include "engine/precond/single_layer_inverse.h"

namespace h2bem {

// Laplace's single layer on the triangles of a preconditioner, as a solve has assembled it.
struct AssembledSingleLayer {
  AssemblyOptions options;
  std::shared_ptr<const H2Matrix> matrix;
};

// Keeps the last single-layer preconditioner of one mesh. Thread-safe.
class PreconditionerCache {
 public:
  absl::StatusOr<std::shared_ptr<const SingleLayerInverse>> Get(
      const SurfaceMesh& mesh, std::span<const double> areas, double decay,
      const std::optional<AssembledSingleLayer>& assembled, Progress& progress);

  // Waits for a Get that is under way.
  int64_t bytes();

 private:
  std::mutex mutex_;
  std::vector<double> areas_;
  double decay_ = 0;
  // The operator that gave it its entries. Another would give other bits.
  std::optional<AssemblyOptions> source_;
  std::shared_ptr<const SingleLayerInverse> kept_;
};

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PRECONDITIONER_CACHE_H_
