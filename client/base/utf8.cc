#include "client/base/utf8.h"

#include <bit>
#include <cstddef>
#include <cstdint>

#include "absl/strings/str_format.h"

namespace h2bem::client {
namespace {

struct Character {
  size_t length = 0;  // 0 if it is not valid (RFC 3629).
  uint32_t code = 0;
};

Character FirstCharacter(std::string_view text) {
  const auto first = static_cast<uint8_t>(text[0]);
  const size_t length = std::countl_one(first);
  if (length == 0) return {1, first};
  if (length == 1 || length > 4 || length > text.size()) return {};
  uint32_t code = first & (0x7fU >> length);
  for (const char next : text.substr(1, length - 1)) {
    if (std::countl_one(static_cast<uint8_t>(next)) != 1) return {};
    code = (code << 6) | (static_cast<uint8_t>(next) & 0x3fU);
  }
  const bool is_shortest = code >= (length == 2 ? 0x80U : 1U << (5 * length - 4));
  const bool is_surrogate = code >= 0xd800 && code < 0xe000;
  return {is_shortest && !is_surrogate && code <= 0x10ffff ? length : 0, code};
}

bool IsControl(uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

std::string Escape(std::string_view text, bool keeps_controls) {
  std::string escaped;
  while (!text.empty()) {
    const auto [length, code] = FirstCharacter(text);
    if (length > 0 && (keeps_controls || !IsControl(code))) {
      escaped += text.substr(0, length);
      text.remove_prefix(length);
    } else {
      // The character's other bytes are not valid alone, and so are escaped in turn.
      absl::StrAppendFormat(&escaped, "\\x%02x", static_cast<uint8_t>(text[0]));
      text.remove_prefix(1);
    }
  }
  return escaped;
}

}  // namespace

std::string EscapeInvalidUtf8(std::string_view text) {
  return Escape(text, /*keeps_controls=*/true);
}

std::string Printable(std::string_view text) { return Escape(text, /*keeps_controls=*/false); }

}  // namespace h2bem::client
