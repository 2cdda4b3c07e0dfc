#ifndef SERVER_WIRE_RESUME_TOKEN_H_
#define SERVER_WIRE_RESUME_TOKEN_H_

#include <cstdint>
#include <string>

#include "absl/status/statusor.h"
#include "server/resources/resources.h"

namespace h2bem::server {

// Where the next message of a block stream begins.
struct StreamCursor {
  int64_t section = 0;
  int64_t item = 0;   // A cluster or a block of the section.
  int64_t entry = 0;  // An entry of that item's matrix.
};

std::string MakeResumeToken(const OperatorDescription& source, const StreamCursor& cursor);

// FAILED_PRECONDITION if the token is of another operator, and INVALID_ARGUMENT if it is no token.
// The cursor is not negative, but the caller must check that it lies within the operator.
absl::StatusOr<StreamCursor> ParseResumeToken(const OperatorDescription& source,
                                              const std::string& token);

absl::Status MalformedResumeToken(const std::string& token);

}  // namespace h2bem::server

#endif  // SERVER_WIRE_RESUME_TOKEN_H_
