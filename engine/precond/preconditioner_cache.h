#ifndef ENGINE_PRECOND_PRECONDITIONER_CACHE_H_
#define ENGINE_PRECOND_PRECONDITIONER_CACHE_H_

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/precond/single_layer_inverse.h"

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

}  // namespace h2bem

#endif  // ENGINE_PRECOND_PRECONDITIONER_CACHE_H_
