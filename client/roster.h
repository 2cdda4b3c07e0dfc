#ifndef CLIENT_ROSTER_H_
#define CLIENT_ROSTER_H_

#include <chrono>
#include <deque>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "client/client.h"

namespace h2bem::client {

// A replica that did not answer its greeting.
struct Absentee {
  std::string address;
  absl::Status why;
};

// Which replicas there are. That changes as they restart under new addresses. Thread-safe.
class Roster {
 public:
  struct Members {
    std::vector<Client> present;  // Never empty.
    std::vector<Absentee> absent;
    std::vector<ConnectOptions> listed;
  };

  // Fails if none answers.
  static absl::StatusOr<std::shared_ptr<Roster>> Connect(const ConnectOptions& options,
                                                         const CallOptions& call);
  Roster(ConnectOptions options, Members first);

  // The latest members. They live as long as the roster, and never change.
  const Members& members() const;

  // Whether a name stands for the replicas, so that others may take their place.
  bool can_change() const;

  // Looks the names up again, and greets the replicas that are new. After a loss it greets the
  // absent ones too, and does all that at most once a second, and otherwise twice a minute.
  void Refresh(bool after_loss, const std::stop_token& stop);

 private:
  const ConnectOptions options_;
  std::mutex refreshing_;  // It guards `refreshed_`, and is locked before `mutex_`.
  std::chrono::steady_clock::time_point refreshed_ = std::chrono::steady_clock::now();
  mutable std::mutex mutex_;
  std::deque<Members> history_;
};

}  // namespace h2bem::client

#endif  // CLIENT_ROSTER_H_
