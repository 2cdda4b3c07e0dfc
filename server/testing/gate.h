#ifndef SERVER_TESTING_GATE_H_
#define SERVER_TESTING_GATE_H_

#include <atomic>
#include <chrono>
#include <thread>

#include "absl/status/status.h"
#include "engine/base/progress.h"

namespace h2bem::server {

// Waits for another thread without a deadline of its own, so that a slow machine fails no test.
template <class Condition>
void WaitUntil(const Condition& condition) {
  while (!condition()) std::this_thread::sleep_for(std::chrono::milliseconds(1));
}

// Holds work at a known point while it is closed. Thread-safe.
class Gate {
 public:
  void Open() { open_ = true; }
  void Close() { open_ = false; }

  // The work calls this. It returns once the gate is open, or with CANCELLED.
  absl::Status Pass(const Progress& progress) {
    ++arrivals_;
    WaitUntil([&] { return open_ || progress.cancelled(); });
    return progress.status();
  }

  int arrivals() const { return arrivals_; }
  void AwaitArrivals(int count) const {
    WaitUntil([&] { return arrivals_ >= count; });
  }

 private:
  std::atomic<bool> open_ = false;
  std::atomic<int> arrivals_ = 0;
};

}  // namespace h2bem::server

#endif  // SERVER_TESTING_GATE_H_
