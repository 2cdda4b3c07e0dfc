#ifndef ENGINE_DEVICE_SCHEDULER_PACE_H_
#define ENGINE_DEVICE_SCHEDULER_PACE_H_

#include <algorithm>
#include <cstdint>

namespace h2bem {

// How fast a worker has been, and so how much it should take next. This is guided self-scheduling
// (Polychronopoulos and Kuck, 1987), weighted by speed: packages shrink as the queue empties, and
// a slow worker's shrink first.
class Pace {
 public:
  void Record(int64_t bytes, double seconds) {
    bytes_ += bytes;
    seconds_ += seconds;
  }

  // The speed in bytes a second, or 0 before the first package.
  double rate() const { return seconds_ > 0 ? static_cast<double>(bytes_) / seconds_ : 0; }

  // The size of this worker's next package. `workers` take from `waiting_bytes`, and their rates
  // sum to `total_rate`.
  int64_t NextBytes(int64_t waiting_bytes, int workers, double total_rate) const {
    constexpr int64_t kFirstBytes = int64_t{256} << 10;
    constexpr double kShortestSeconds = 1e-3;  // A shorter package would be mostly latency.
    if (rate() == 0) return std::min(kFirstBytes, waiting_bytes / (int64_t{16} * workers));
    const double seconds_left = static_cast<double>(waiting_bytes) / total_rate;
    const double fair = rate() * std::max(kShortestSeconds, seconds_left / 4);
    // A rate is trusted for a few times the work that it was measured on.
    return static_cast<int64_t>(std::min(fair, 4 * static_cast<double>(bytes_)));
  }

 private:
  int64_t bytes_ = 0;
  double seconds_ = 0;
};

}  // namespace h2bem

#endif  // ENGINE_DEVICE_SCHEDULER_PACE_H_
