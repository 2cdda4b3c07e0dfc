#ifndef SERVER_BASE_TICKER_H_
#define SERVER_BASE_TICKER_H_

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>
#include <utility>

#include "absl/time/time.h"

namespace h2bem::server {

// Calls `tick` on a thread of its own, for as long as it lives.
class Ticker {
 public:
  Ticker(absl::Duration period, std::function<void()> tick)
      : thread_([period, tick = std::move(tick)](const std::stop_token& stop) {
          std::mutex mutex;
          std::unique_lock lock(mutex);
          std::condition_variable_any pause;
          while (!pause.wait_for(lock, stop, absl::ToChronoMilliseconds(period),
                                 [&] { return stop.stop_requested(); })) {
            tick();
          }
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_TICKER_H_
