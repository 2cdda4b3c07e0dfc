#ifndef SERVER_RESOURCES_LOSS_LOG_H_
#define SERVER_RESOURCES_LOSS_LOG_H_

#include <deque>
#include <map>
#include <mutex>
#include <string>

#include "absl/status/status.h"

namespace h2bem::server {

// Why resources are gone that no client deleted. It keeps the latest ten thousand. Thread-safe.
class LossLog {
 public:
  // `cause` follows the resource's name in a message: "it expired".
  void Record(const std::string& name, const std::string& cause);
  // Forgets the cause, for a resource that has come back and that a client now deletes.
  void Forget(const std::string& name);

  // Gives an error from NameNotFound its cause, if that is known. Others pass unchanged.
  absl::Status Explain(const absl::Status& status) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::string> causes_;
  std::deque<std::string> names_;  // Oldest first.
};

}  // namespace h2bem::server

#endif  // SERVER_RESOURCES_LOSS_LOG_H_
