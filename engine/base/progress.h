#ifndef ENGINE_BASE_PROGRESS_H_
#define ENGINE_BASE_PROGRESS_H_

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdint>
#include <mutex>

#include "absl/status/status.h"

namespace h2bem {

enum class Phase : std::uint8_t { kTrees, kBases, kEntries, kPreconditioner, kIterations };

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

  // Watchers call the next two functions.
  void Cancel() { cancelled_.store(true, std::memory_order_relaxed); }
  Snapshot Read() const {
    const std::scoped_lock lock(mutex_);
    if (phase_ == Phase::kIterations) return iterations_;
    const int64_t done = done_[static_cast<int>(phase_)];
    return {phase_, total_ > 0 ? static_cast<double>(done) / static_cast<double>(total_) : 0};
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
};

}  // namespace h2bem

#endif  // ENGINE_BASE_PROGRESS_H_
