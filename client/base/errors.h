#ifndef CLIENT_BASE_ERRORS_H_
#define CLIENT_BASE_ERRORS_H_

#include <stop_token>
#include <string_view>

#include "absl/status/status.h"
#include "absl/status/statusor.h"

namespace h2bem::client {

// "subject: message", with the same code and field path. OK stays OK.
absl::Status About(std::string_view subject, const absl::Status& status);

template <class Value>
absl::StatusOr<Value> About(std::string_view subject, absl::StatusOr<Value> result) {
  if (!result.ok()) return About(subject, result.status());
  return result;
}

// "action: the system's words for `error_number`", with the nearest canonical code.
absl::Status SystemError(std::string_view action, int error_number);

inline absl::Status CheckNotStopped(const std::stop_token& stop) {
  return stop.stop_requested() ? absl::CancelledError("cancelled") : absl::OkStatus();
}

}  // namespace h2bem::client

#endif  // CLIENT_BASE_ERRORS_H_
