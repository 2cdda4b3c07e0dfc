#ifndef ENGINE_BASE_STOPWATCH_H_
#define ENGINE_BASE_STOPWATCH_H_

#include <chrono>
#include <ctime>
#include <utility>

namespace h2bem {

class Stopwatch {
 public:
  // Seconds since construction or the previous lap.
  double Lap() {
    const Clock::time_point now = Clock::now();
    return std::chrono::duration<double>(now - std::exchange(start_, now)).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

// The time that the calling thread has spent on a core.
inline double ThreadSeconds() {
  timespec time = {};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

}  // namespace h2bem

#endif  // ENGINE_BASE_STOPWATCH_H_
