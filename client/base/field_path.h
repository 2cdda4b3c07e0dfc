// The field of a request that a server blames for an error.

#ifndef CLIENT_BASE_FIELD_PATH_H_
#define CLIENT_BASE_FIELD_PATH_H_

#include <string>

#include "absl/status/status.h"

namespace h2bem::client {

// The field's path in the gRPC request, such as "problem.loads[0].data[1].formula". Empty if no one
// field is at fault, or if the error is not the server's.
std::string FieldPathOf(const absl::Status& status);

// The status with that path. OK or an empty path leaves it unchanged.
absl::Status WithFieldPath(absl::Status status, const std::string& path);

}  // namespace h2bem::client

#endif  // CLIENT_BASE_FIELD_PATH_H_
