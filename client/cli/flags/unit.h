#ifndef CLIENT_CLI_FLAGS_UNIT_H_
#define CLIENT_CLI_FLAGS_UNIT_H_

#include <string>

#include "absl/status/statusor.h"

namespace h2bem::client {

// The metres in a unit of length, given by its name or as that number.
absl::StatusOr<double> ParseUnit(const std::string& text);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_UNIT_H_
