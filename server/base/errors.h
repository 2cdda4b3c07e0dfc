#ifndef SERVER_BASE_ERRORS_H_
#define SERVER_BASE_ERRORS_H_

#include <string>

#include "absl/functional/function_ref.h"
#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

namespace h2bem::server {

// INVALID_ARGUMENT that reads "FIELD is VALUE: RULE".
absl::Status InvalidField(absl::string_view field, const absl::AlphaNum& value,
                          absl::string_view rule);

// A client's text, made fit for a message or a log: in quotes, escaped, and cut short if long.
std::string Quoted(absl::string_view text);

// Returns what `body` does. A failed allocation becomes RESOURCE_EXHAUSTED, and any other exception
// INTERNAL, so that it ends one call or job and not the process.
absl::Status CatchExceptions(absl::FunctionRef<absl::Status()> body);

}  // namespace h2bem::server

#endif  // SERVER_BASE_ERRORS_H_
