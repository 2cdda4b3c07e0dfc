#ifndef CLIENT_CLI_FLAGS_REFUSE_H_
#define CLIENT_CLI_FLAGS_REFUSE_H_

#include <string>

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

namespace h2bem::client {

// The error for a flag's value, which it quotes.
inline absl::Status Refuse(const std::string& text, absl::string_view advice) {
  return absl::InvalidArgumentError(absl::StrCat("'", text, "' ", advice));
}

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_REFUSE_H_
