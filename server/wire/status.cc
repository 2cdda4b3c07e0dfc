#include "server/wire/status.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"
#include "engine/base/field_error.h"
#include "h2bem/v1/error_details.pb.h"

namespace h2bem::server {
namespace {

// The subject and the rule stand at the two ends of a message. The cuts fall between characters,
// since protobuf refuses a string that is not UTF-8.
std::string Shortened(absl::string_view message, size_t end_bytes) {
  if (message.size() <= 2 * end_bytes) return std::string(message);
  const auto continues = [&](size_t i) { return (message[i] & 0xC0) == 0x80; };
  size_t head = end_bytes;
  while (head > 0 && continues(head)) --head;
  size_t tail = message.size() - end_bytes;
  while (tail < message.size() && continues(tail)) ++tail;
  return absl::StrCat(message.substr(0, head), " ... ", message.substr(tail));
}

// gRPC sends a message with percent escapes.
size_t EscapedSize(absl::string_view message) {
  const auto is_escaped = [](char c) { return !absl::ascii_isprint(c) || c == '%'; };
  return message.size() + 2 * std::ranges::count_if(message, is_escaped);
}

}  // namespace

WireStatus ToWire(const absl::Status& status) {
  // Escapes can triple these 2 kB.
  std::string message = Shortened(status.message(), 1000);
  const std::string path = FieldPathOf(status);
  if (path.empty()) return {message, ""};
  // The details must repeat the message exactly. In Base64 they take up to 3.6 kB, or 2.8 kB with
  // the shorter message, whose own escapes then take up to 4.2 kB.
  if (EscapedSize(message) > 3500) message = Shortened(status.message(), 700);

  v1::BadRequest faults;
  v1::BadRequest::FieldViolation& fault = *faults.add_field_violations();
  fault.set_field(path);
  fault.set_description(Shortened(status.message(), 250));
  v1::Status proto;
  proto.set_code(static_cast<int32_t>(status.code()));
  proto.set_message(message);
  google::protobuf::Any& detail = *proto.add_details();
  detail.set_type_url("type.googleapis.com/google.rpc.BadRequest");
  detail.set_value(faults.SerializeAsString());
  return {message, proto.SerializeAsString()};
}

}  // namespace h2bem::server
