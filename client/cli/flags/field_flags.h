// From flags to the fields of a request, and from an error's field back to its flag.

#ifndef CLIENT_CLI_FLAGS_FIELD_FLAGS_H_
#define CLIENT_CLI_FLAGS_FIELD_FLAGS_H_

#include <span>
#include <string>

#include "absl/status/status.h"

namespace h2bem::client {

// A flag that was given, and sets one field.
struct FieldFlag {
  std::string flag;
  std::string path;   // Such as "problem.density".
  std::string value;  // It is in protobuf's text format.
};

// The text for ProblemSpec::more_fields.
std::string FieldsText(std::span<const FieldFlag> given);

// A server blames a field of its request, and the user knows flags. If the error's field has a
// flag, that replaces the message's first word: "expert_options.leaf_size is 0, …" becomes
// "--leaf-size is 0, …".
absl::Status InTermsOfFlags(const absl::Status& status, std::span<const FieldFlag> given = {});

}  // namespace h2bem::client

#endif  // CLIENT_CLI_FLAGS_FIELD_FLAGS_H_
