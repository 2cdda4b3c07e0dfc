#include "client/base/errors.h"

#include <string>
#include <system_error>

#include "absl/strings/cord.h"

namespace h2bem::client {

absl::Status About(std::string_view subject, const absl::Status& status) {
  if (status.ok()) return status;
  absl::Status about(status.code(), std::string(subject) + ": " + std::string(status.message()));
  status.ForEachPayload(
      [&](absl::string_view type, const absl::Cord& payload) { about.SetPayload(type, payload); });
  return about;
}

absl::Status SystemError(std::string_view action, int error_number) {
  return About(action, {absl::ErrnoToStatusCode(error_number),
                        std::generic_category().message(error_number)});
}

}  // namespace h2bem::client
