// Which step of a sweep comes next.

#ifndef SERVER_RPC_SWEEP_STEPS_H_
#define SERVER_RPC_SWEEP_STEPS_H_

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "absl/status/status.h"
#include "engine/response/sampler.h"
#include "server/resources/sweep.h"
#include "server/rpc/solve_jobs.h"

namespace h2bem::server {

// Not thread-safe.
class SweepSteps {
 public:
  virtual ~SweepSteps() = default;

  // Hears of each solution in order. It is null for one that was deleted before a restart.
  virtual absl::Status Note(const StoredSolution* solved, Progress& progress) = 0;
  // It is unset at the sweep's end.
  virtual std::optional<SweepStep> Next() const = 0;
  // Call it at the sweep's end.
  virtual std::optional<InterpolationDescription> Interpolation() const = 0;
};

// The steps that the request lists.
std::unique_ptr<SweepSteps> ListedSteps(const v1::SolveRequest& request,
                                        const PlannedSweep& planned);

// Those that a sampler chooses. `piece_bytes` is that of a field's evaluation.
std::unique_ptr<SweepSteps> AdaptiveSteps(const v1::SolveRequest& request,
                                          const PlannedSweep& planned,
                                          const SamplerOptions& options, int64_t piece_bytes);

}  // namespace h2bem::server

#endif  // SERVER_RPC_SWEEP_STEPS_H_
