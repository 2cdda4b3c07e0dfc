#ifndef CLIENT_CLI_FLAGS_FLAG_ERRORS_H_
#define CLIENT_CLI_FLAGS_FLAG_ERRORS_H_

#include "absl/status/status.h"

namespace h2bem::client {

// A server blames a field of its request, and the user knows flags. If the error's field has a
// flag, that replaces the message's first word: "expert_options.leaf_size is 0, …" becomes
// "--leaf-size is 0, …". A problem's boundary data come from `data_flag`.
absl::Status InTermsOfFlags(const absl::Status& status, const char* data_flag = "--dirichlet");

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_FLAG_ERRORS_H_
