// Parallel loops on one thread budget for the whole process.

#ifndef ENGINE_BASE_THREADS_H_
#define ENGINE_BASE_THREADS_H_

#include <cstdint>
#include <memory>

#include "absl/functional/function_ref.h"

namespace h2bem {

// Limits the process to `threads` computing threads for as long as it lives. Without one, the
// budget is every core that the process may use.
class ThreadBudget {
 public:
  explicit ThreadBudget(int threads);
  ~ThreadBudget();

 private:
  struct Control;
  std::unique_ptr<Control> control_;
};

// The number of threads that the budget in force allows.
int ThreadCount();

// Starts the threads of the budget now, and not in the first loop that needs them.
void StartThreads();

// Calls body(i) for i in [0, count), in any order and on any thread.
void ParallelFor(int64_t count, absl::FunctionRef<void(int64_t)> body);

// Calls body(begin, end) on consecutive ranges of at most `grain` that cover [0, count).
void ParallelForRanges(int64_t count, int64_t grain,
                       absl::FunctionRef<void(int64_t, int64_t)> body);

}  // namespace h2bem

#endif  // ENGINE_BASE_THREADS_H_
