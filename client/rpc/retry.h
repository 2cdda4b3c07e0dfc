#ifndef CLIENT_RPC_RETRY_H_
#define CLIENT_RPC_RETRY_H_

#include <chrono>
#include <memory>
#include <optional>
#include <utility>

#include "absl/status/status.h"
#include "client/base/connect_options.h"
#include "client/rpc/call_limits.h"
#include "client/rpc/channel.h"

namespace h2bem::client {

// Decides whether a task that is safe to repeat gets another attempt, and when. Not thread-safe.
//
// UNAVAILABLE begins an outage, which may last for ConnectOptions::retry_for. A CANCELLED that we
// did not ask for means that the server has dropped a call that was idle. Only so many outages and
// drops may come without progress, since the task itself may be what kills the server.
class Retry {
 public:
  // `options` must outlive it. Without a channel, nothing is repeated.
  Retry(std::shared_ptr<grpc::Channel> channel, const ConnectOptions& options, CallLimits limits)
      : channel_(std::move(channel)), options_(options), limits_(std::move(limits)) {}

  // Whether to repeat an attempt that ended with `status`. If so, pauses first: for 0.1 s, doubling
  // up to 3.2 s, or until the connection is back. A stop or the deadline ends the pause too, and
  // the next attempt reports it.
  bool Again(const absl::Status& status);

  // The server works on the task, so an outage is over.
  void Reached() { outage_start_.reset(); }
  // A part of the task is done for good.
  void Progressed() {
    Reached();
    pauses_ = setbacks_ = 0;
  }

 private:
  std::shared_ptr<grpc::Channel> channel_;
  const ConnectOptions& options_;
  CallLimits limits_;
  std::optional<std::chrono::steady_clock::time_point> outage_start_;
  // Both count from the last progress.
  int pauses_ = 0;
  int setbacks_ = 0;
};

}  // namespace h2bem::client

#endif  // CLIENT_RPC_RETRY_H_
