#include "engine/mesh/formats/encoding.h"

#include <iconv.h>

#include <algorithm>
#include <array>
#include <cstdint>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

struct WideEncoding {
  const char* name;
  std::string_view mark;  // The byte order mark, which is as long as one code unit.
  size_t low_byte;
};

// UTF-32LE comes first because its mark begins with that of UTF-16LE.
constexpr std::array<WideEncoding, 4> kWideEncodings = {{
    {"UTF-32LE", {"\xff\xfe\0\0", 4}, 0},
    {"UTF-32BE", {"\0\0\xfe\xff", 4}, 3},
    {"UTF-16LE", "\xff\xfe", 0},
    {"UTF-16BE", "\xfe\xff", 1},
}};

// Every text format starts with ASCII characters, whose zero bytes give the encoding away.
bool StartsWithWideAscii(std::string_view content, const WideEncoding& encoding) {
  const size_t unit = encoding.mark.size();
  const size_t sample = 3 * unit;
  if (content.size() < sample) return false;
  for (size_t i = 0; i < sample; ++i) {
    if ((content[i] != 0) != (i % unit == encoding.low_byte)) return false;
  }
  return true;
}

// `growth` is the most bytes that one byte can become.
absl::StatusOr<std::string> Convert(std::string_view content, const char* encoding,
                                    const char* target, size_t growth) {
  iconv_t converter = iconv_open(target, encoding);
  if (reinterpret_cast<intptr_t>(converter) == -1) {
    return InvalidMesh("this system cannot decode %s: save the file as UTF-8", encoding);
  }
  std::string text(content.size() * growth, '\0');
  char* in = const_cast<char*>(content.data());  // iconv only reads it.
  char* out = text.data();
  size_t in_left = content.size();
  size_t out_left = text.size();
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  if (in_left > 0) {
    return InvalidMesh("byte %d: the %s text is corrupt or cut short", content.size() - in_left,
                       encoding);
  }
  text.resize(text.size() - out_left);
  return text;
}

}  // namespace

absl::StatusOr<std::string_view> ToPlainBytes(std::string_view content, std::string& storage) {
  const auto* wide = std::ranges::find_if(kWideEncodings, [&](const WideEncoding& encoding) {
    return content.starts_with(encoding.mark) || StartsWithWideAscii(content, encoding);
  });
  if (wide != kWideEncodings.end()) {
    H2BEM_ASSIGN_OR_RETURN(storage, Convert(content, wide->name, "UTF-8", 2));
    content = storage;
  }
  constexpr std::string_view kUtf8Mark = "\xef\xbb\xbf";
  while (content.starts_with(kUtf8Mark)) content.remove_prefix(kUtf8Mark.size());
  // Text that was copied from a web page has these. Binary data has a zero byte somewhere.
  constexpr char kNoBreakSpace[] = "\xc2\xa0";
  if (content.find(kNoBreakSpace) == std::string_view::npos ||
      content.find('\0') != std::string_view::npos) {
    return content;
  }
  storage = absl::StrReplaceAll({content.data(), content.size()}, {{kNoBreakSpace, " "}});
  return storage;
}

std::string PrintableName(std::string_view name) {
  constexpr size_t kLongest = 200;
  const bool is_utf8 =
      std::ranges::all_of(name, absl::ascii_isascii) || Convert(name, "UTF-8", "UTF-16LE", 2).ok();
  std::string text =
      is_utf8 ? std::string(name) : Convert(name, "ISO-8859-1", "UTF-8", 2).value_or("?");
  std::ranges::replace_if(text, absl::ascii_iscntrl, ' ');
  size_t size = std::min(text.size(), kLongest);
  while (size < text.size() && (text[size] & 0xc0) == 0x80) --size;
  return text.substr(0, size);
}

}  // namespace h2bem
