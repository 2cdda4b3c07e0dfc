#ifndef ENGINE_DEVICE_SCHEDULER_WORKLOAD_H_
#define ENGINE_DEVICE_SCHEDULER_WORKLOAD_H_

#include <cstdint>

#include "absl/status/status.h"
#include "engine/base/progress.h"
#include "engine/device/device.h"

namespace h2bem {

// Independent items, of which any consecutive range makes a package. Thread-safe.
class Workload {
 public:
  virtual ~Workload() = default;

  // Phase::kBases or Phase::kEntries.
  virtual Phase phase() const = 0;

  virtual int64_t size() const = 0;

  // The size of the numbers that a device computes for the item, and at least 1.
  virtual int64_t Bytes(int64_t item) const = 0;

  // A range that failed counts for nothing, and may run again.
  virtual absl::Status Run(Executor& executor, int64_t begin, int64_t end) = 0;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_SCHEDULER_WORKLOAD_H_
