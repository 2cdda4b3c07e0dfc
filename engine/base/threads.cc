#include "engine/base/threads.h"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <thread>

namespace h2bem {

struct ThreadBudget::Control : tbb::global_control {
  using tbb::global_control::global_control;
};

ThreadBudget::ThreadBudget(int threads)
    : control_(std::make_unique<Control>(Control::max_allowed_parallelism, std::max(threads, 1))) {}

ThreadBudget::~ThreadBudget() = default;

int ThreadCount() {
  return static_cast<int>(
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
}

// Each task holds its thread until all have one, or for a millisecond.
void StartThreads() {
  std::atomic<int> missing = ThreadCount();
  ParallelFor(missing, [&](int64_t) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
    --missing;
    while (missing > 0 && std::chrono::steady_clock::now() < end) std::this_thread::yield();
  });
}

void ParallelFor(int64_t count, absl::FunctionRef<void(int64_t)> body) {
  if (count == 1) {
    body(0);
    return;
  }
  tbb::parallel_for(int64_t{0}, count, body, tbb::simple_partitioner());
}

void ParallelForRanges(int64_t count, int64_t grain,
                       absl::FunctionRef<void(int64_t, int64_t)> body) {
  ParallelFor((count + grain - 1) / grain,
              [&](int64_t range) { body(range * grain, std::min(count, (range + 1) * grain)); });
}

}  // namespace h2bem
