#ifndef CLIENT_RPC_CALL_LIMITS_H_
#define CLIENT_RPC_CALL_LIMITS_H_

#include <chrono>
#include <optional>
#include <stop_token>

#include "client/base/call_options.h"

namespace h2bem::client {

// CallOptions for a task of several calls, which share one deadline.
struct CallLimits {
  explicit CallLimits(const CallOptions& options) : stop(options.stop) {
    // A longer timeout is as good as none, and would overflow the clock.
    if (options.timeout && *options.timeout < std::chrono::years(100)) {
      deadline = std::chrono::system_clock::now() + *options.timeout;
    }
  }

  // The options for a call that begins now, with the time that is left.
  CallOptions remaining() const {
    if (!deadline) return {.stop = stop};
    const auto left = *deadline - std::chrono::system_clock::now();
    return {.stop = stop, .timeout = std::chrono::ceil<std::chrono::milliseconds>(left)};
  }

  std::stop_token stop;
  std::optional<std::chrono::system_clock::time_point> deadline;
};

}  // namespace h2bem::client

#endif  // CLIENT_RPC_CALL_LIMITS_H_
