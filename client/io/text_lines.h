#ifndef CLIENT_IO_TEXT_LINES_H_
#define CLIENT_IO_TEXT_LINES_H_

#include <algorithm>
#include <cstdint>
#include <optional>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/string_view.h"
#include "absl/strings/strip.h"

namespace h2bem::client {

// Walks over a text that it does not own. Lines end in LF, CRLF or CR.
class Lines {
 public:
  explicit Lines(absl::string_view text) : rest_(absl::StripPrefix(text, kByteOrderMark)) {}

  // Moves to the next line, if there is one.
  bool Next() {
    if (rest_.empty()) return false;
    line_ = rest_.substr(0, std::ranges::find_if(rest_, IsLineEnd) - rest_.begin());
    rest_.remove_prefix(line_.size());
    if (!absl::ConsumePrefix(&rest_, "\r\n") && !rest_.empty()) rest_.remove_prefix(1);
    ++number_;
    return true;
  }

  absl::string_view line() const { return line_; }
  int64_t number() const { return number_; }

  // What follows, if the line begins with this word in either case.
  std::optional<absl::string_view> After(absl::string_view word) const {
    const absl::string_view text = absl::StripLeadingAsciiWhitespace(line_);
    if (!absl::StartsWithIgnoreCase(text, word)) return std::nullopt;
    if (text.size() > word.size() && absl::ascii_isalnum(text[word.size()])) return std::nullopt;
    return absl::StripAsciiWhitespace(text.substr(word.size()));
  }

 private:
  static constexpr absl::string_view kByteOrderMark = "\xEF\xBB\xBF";

  static bool IsLineEnd(char c) { return c == '\n' || c == '\r'; }

  absl::string_view rest_;
  absl::string_view line_;
  int64_t number_ = 0;
};

}  // namespace h2bem::client

#endif  // CLIENT_IO_TEXT_LINES_H_
