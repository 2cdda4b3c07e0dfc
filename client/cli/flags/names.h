// The command line's words for the library's enumerators.

#ifndef CLIENT_CLI_FLAGS_NAMES_H_
#define CLIENT_CLI_FLAGS_NAMES_H_

#include <string>

#include "absl/status/statusor.h"
#include "client/base/job.h"
#include "client/base/operator.h"

namespace h2bem::client {

absl::StatusOr<OperatorKind> ParseOperatorKind(const std::string& word);
absl::StatusOr<Space> ParseSpace(const std::string& word);
absl::StatusOr<Device> ParseDevice(const std::string& word);

std::string Name(OperatorKind kind);
std::string Name(Space space);
std::string Name(JobState state);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_NAMES_H_
