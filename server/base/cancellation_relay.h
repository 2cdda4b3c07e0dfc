#ifndef SERVER_BASE_CANCELLATION_RELAY_H_
#define SERVER_BASE_CANCELLATION_RELAY_H_

#include <list>
#include <mutex>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/time/time.h"
#include "engine/base/progress.h"
#include "server/base/ticker.h"

namespace h2bem::server {

// How long a cancelled call may go unnoticed.
inline constexpr absl::Duration kPollInterval = absl::Milliseconds(100);

// Carries a call's cancellation into the engine. A synchronous gRPC call can only be asked whether
// it is cancelled, and its own thread is busy computing, so one thread asks for all calls.
// Thread-safe. No Run may outlive it.
class CancellationRelay {
 public:
  // Returns work(progress), and cancels `progress` soon after `is_cancelled` turns true. That is
  // called on another thread, and never after Run has returned.
  absl::Status Run(absl::FunctionRef<bool()> is_cancelled,
                   absl::FunctionRef<absl::Status(Progress&)> work);

 private:
  struct Call {
    absl::FunctionRef<bool()> is_cancelled;
    Progress* progress;
  };

  void Poll();

  std::mutex mutex_;
  std::list<Call> calls_;
  Ticker poller_{kPollInterval, [this] { Poll(); }};
};

}  // namespace h2bem::server

#endif  // SERVER_BASE_CANCELLATION_RELAY_H_
