#ifndef ENGINE_BASE_PROGRESS_H_
#define ENGINE_BASE_PROGRESS_H_

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>
#include <utility>
#include <vector>

#include "absl/status/status.h"

namespace h2bem {

enum class Phase : std::uint8_t { kTrees, kBases, kEntries, kPreconditioner, kIterations };

// One mesh of a refinement: see proto/h2bem/v1/solution.proto.
struct Round {
  friend bool operator==(const Round&, const Round&) = default;

  int64_t triangles = 0;
  int64_t unknowns = 0;
  double answer = 0;
  double estimated_error = 0;
  double seconds = 0;
};

// How far the estimate of a solution's error, or its refinement, has come.
struct RefinementProgress {
  friend bool operator==(const RefinementProgress&, const RefinementProgress&) = default;

  std::vector<Round> rounds;
  bool is_estimating = false;
};

// Links a computation to those who watch it: progress flows out and cancellation flows in.
// Thread-safe.
class Progress {
 public:
  struct Snapshot {
    Phase phase = Phase::kTrees;
    double fraction = 0;  // The part of this phase that is done, from 0 to 1.
    int iteration = 0;    // This and the residual have a meaning only in Phase::kIterations.
    double residual = 0;
  };

  // Watchers call the next three functions.
  void Cancel() { cancelled_.store(true, std::memory_order_relaxed); }
  Snapshot Read() const {
    const std::scoped_lock lock(mutex_);
    if (phase_ == Phase::kIterations) return iterations_;
    const int64_t done = done_[static_cast<int>(phase_)];
    return {phase_, total_ > 0 ? static_cast<double>(done) / static_cast<double>(total_) : 0};
  }
  RefinementProgress ReadRefinement() const {
    const std::scoped_lock lock(mutex_);
    return refinement_;
  }

  // The computation calls the rest.
  bool cancelled() const { return cancelled_.load(std::memory_order_relaxed); }
  absl::Status status() const {
    return cancelled() ? absl::CancelledError("the computation was cancelled") : absl::OkStatus();
  }
  void Begin(Phase phase, int64_t total_work) {
    const std::scoped_lock lock(mutex_);
    phase_ = phase;
    total_ = total_work;
    if (phase == Phase::kTrees || phase == Phase::kPreconditioner) std::ranges::fill(done_, 0);
  }
  void ReportIteration(int iteration, double residual, double fraction) {
    const std::scoped_lock lock(mutex_);
    phase_ = Phase::kIterations;
    iterations_ = {phase_, fraction, iteration, residual};
  }
  void Report(RefinementProgress refinement) {
    const std::scoped_lock lock(mutex_);
    refinement_ = std::move(refinement);
  }
  // A phase's work may start before the phase does.
  void Advance(Phase phase, int64_t work) {
    done_[static_cast<int>(phase)].fetch_add(work, std::memory_order_relaxed);
  }

 private:
  std::atomic<bool> cancelled_ = false;
  std::array<std::atomic<int64_t>, static_cast<int>(Phase::kIterations) + 1> done_ = {};
  mutable std::mutex mutex_;
  Phase phase_ = Phase::kTrees;
  int64_t total_ = 0;
  Snapshot iterations_;
  RefinementProgress refinement_;
};

}  // namespace h2bem

#endif  // ENGINE_BASE_PROGRESS_H_
