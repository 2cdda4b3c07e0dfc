#ifndef CLIENT_CLI_FLAGS_FLAG_ERRORS_H_
#define CLIENT_CLI_FLAGS_FLAG_ERRORS_H_

#include "absl/status/status.h"

namespace h2bem::client {

// A server's message begins with a field of its request, and the user knows flags. Turns
// "spec.expert_options.leaf_size is 0; …" into "--leaf-size is 0; …", and leaves others alone.
absl::Status InTermsOfFlags(const absl::Status& status);

// The same for a problem, whose boundary data come from `data_flag`.
absl::Status InTermsOfSolveFlags(const absl::Status& status, const char* data_flag);

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_FLAG_ERRORS_H_
