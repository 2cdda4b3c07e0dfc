#include "engine/base/field_error.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/cord.h"

namespace h2bem {
namespace {

constexpr absl::string_view kPayload = "h2bem/field-path";

bool IsPath(absl::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char c) {
    return absl::ascii_isalnum(c) || c == '_' || c == '.' || c == '[' || c == ']';
  });
}

}  // namespace

std::string FieldPathOf(const absl::Status& status) {
  return std::string(status.GetPayload(kPayload).value_or(absl::Cord()));
}

absl::Status WithFieldPath(absl::Status status, absl::string_view path) {
  if (IsPath(path)) {
    status.SetPayload(kPayload, absl::Cord(path));
  } else {
    status.ErasePayload(kPayload);
  }
  return status;
}

absl::Status WithinField(absl::string_view parent, const absl::Status& status) {
  const std::string path = FieldPathOf(status);
  if (path.empty() || (path + ".").starts_with(absl::StrCat(parent, "."))) return status;
  return WithFieldPath(status, absl::StrCat(parent, ".", path));
}

absl::Status CheckPositive(absl::string_view path, double value) {
  if (std::isnormal(value) && value > 0) return absl::OkStatus();
  return FieldError(path, " is ", value, ", but must be positive and finite");
}

}  // namespace h2bem
