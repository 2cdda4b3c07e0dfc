// Checks on absl::Status, absl::StatusOr and grpc::Status alike.

#ifndef SERVER_TESTING_STATUS_H_
#define SERVER_TESTING_STATUS_H_

#include <gmock/gmock.h>

#include <stdexcept>
#include <string>
#include <utility>

#include "absl/status/statusor.h"

namespace h2bem::server {

template <class Result>
absl::Status StatusOf(const Result& result) {
  if constexpr (requires { result.error_code(); }) {
    return {static_cast<absl::StatusCode>(result.error_code()), result.error_message()};
  } else if constexpr (requires { result.status(); }) {
    return result.status();
  } else {
    return result;
  }
}

MATCHER(Succeeds, "succeeds") {
  *result_listener << StatusOf(arg);
  return arg.ok();
}

MATCHER_P2(FailsWith, code, text,
           "fails with " + absl::StatusCodeToString(code) + " and says \"" + text + "\"") {
  const absl::Status status = StatusOf(arg);
  *result_listener << status;
  return status.code() == code && std::string(status.message()).find(text) != std::string::npos;
}

inline auto IsInvalid(const std::string& text) {
  return FailsWith(absl::StatusCode::kInvalidArgument, text);
}

// These serve the steps that set a test up: a failure ends the test, with the status.
template <class Result>
void Require(const Result& result) {
  if (!result.ok()) throw std::runtime_error(StatusOf(result).ToString());
}

template <class T>
T ValueOf(absl::StatusOr<T> result) {
  Require(result);
  return *std::move(result);
}

}  // namespace h2bem::server

#endif  // SERVER_TESTING_STATUS_H_
