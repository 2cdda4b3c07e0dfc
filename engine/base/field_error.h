// Errors that blame one field of a request. The field's path, such as
// "problem.loads[0].data[1].formula", travels with the status as a payload, so that no caller has
// to read it out of the message.

#ifndef ENGINE_BASE_FIELD_ERROR_H_
#define ENGINE_BASE_FIELD_ERROR_H_

#include <optional>
#include <string>
#include <type_traits>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

namespace h2bem {

// Empty if the status blames no field.
std::string FieldPathOf(const absl::Status& status);

// Replaces the path and keeps the message. OK stays OK. Words that are no path, such as "",
// "--flag" or "its mesh", leave the status without one.
absl::Status WithFieldPath(absl::Status status, absl::string_view path);

// For code that sees only a part of the request: puts the part's path before that of the error,
// unless it is there already. A result without a path passes unchanged.
absl::Status WithinField(absl::string_view parent, const absl::Status& status);

template <class T>
absl::StatusOr<T> WithinField(absl::string_view parent, absl::StatusOr<T> result) {
  if (result.ok()) return result;
  return WithinField(parent, result.status());
}

// INVALID_ARGUMENT whose message is the path and then the parts.
template <class... Parts>
absl::Status FieldError(absl::string_view path, const Parts&... parts) {
  return WithFieldPath(absl::InvalidArgumentError(absl::StrCat(path, parts...)), path);
}

// An unset value passes, and NaN does not.
template <class Number>
absl::Status CheckRange(absl::string_view path, std::type_identity_t<std::optional<Number>> value,
                        Number least, Number most) {
  if (!value || (*value >= least && *value <= most)) return absl::OkStatus();
  return FieldError(path, " is ", *value, ", but must be from ", least, " to ", most);
}

absl::Status CheckPositive(absl::string_view path, double value);

}  // namespace h2bem

#endif  // ENGINE_BASE_FIELD_ERROR_H_
