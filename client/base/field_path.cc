#include "client/base/field_path.h"

#include "absl/strings/cord.h"

namespace h2bem::client {
namespace {

constexpr const char* kPayload = "h2bem/field-path";

}  // namespace

std::string FieldPathOf(const absl::Status& status) {
  return std::string(status.GetPayload(kPayload).value_or(absl::Cord()));
}

absl::Status WithFieldPath(absl::Status status, const std::string& path) {
  if (!path.empty()) status.SetPayload(kPayload, absl::Cord(path));
  return status;
}

}  // namespace h2bem::client
