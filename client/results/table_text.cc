#include "client/results/table_text.h"

#include <iconv.h>

#include <algorithm>
#include <cstdint>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace h2bem::client {
namespace {

// Detects UTF-16 or UTF-32 by a byte order mark or the zero bytes of ASCII. Null means UTF-8.
const char* WideEncodingOf(const std::string& bytes) {
  if (bytes.size() < 4) return nullptr;
  if (bytes[2] == 0 && bytes[3] == 0) return "UTF-32LE";
  if (bytes[0] == 0 && bytes[1] == 0) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || bytes[1] == 0) return "UTF-16LE";
  return bytes.starts_with("\xfe\xff") || bytes[0] == 0 ? "UTF-16BE" : nullptr;
}

absl::StatusOr<std::string> ToUtf8(std::string bytes, const char* encoding) {
  std::string text(2 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = text.data();
  size_t unread = bytes.size();
  size_t room = text.size();
  if (iconv_t converter = iconv_open("UTF-8", encoding);
      reinterpret_cast<intptr_t>(converter) != -1) {
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);
  }
  if (unread > 0)
    return absl::InvalidArgumentError(absl::StrCat("it is not readable as ", encoding));
  text.resize(text.size() - room);
  return text;
}

std::string WithoutQuoted(absl::string_view line) {
  std::string text;
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') is_quoted = !is_quoted;
    text += is_quoted ? '"' : c;
  }
  return text;
}

// Whether a line is like "0,5 0,25 1": blanks part the numbers, and commas are decimal marks.
bool HasOnlyDecimalCommas(const std::string& line) {
  const Cells words = SplitCells(line, kBlanks);
  return words.size() > 1 && std::ranges::all_of(words, [](const std::string& word) {
           return !absl::StrContains(word, ',') ||
                  (!word.starts_with(',') && !word.ends_with(',') && NumberIn(word));
         });
}

}  // namespace

absl::StatusOr<std::string> DecodeText(std::string bytes) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xd0\xcf\x11\xe0"))
    return absl::InvalidArgumentError("it is a workbook or an archive: save it as CSV");
  if (const char* encoding = WideEncodingOf(bytes)) {
    absl::StatusOr<std::string> text = ToUtf8(std::move(bytes), encoding);
    if (!text.ok()) return text;
    bytes = *std::move(text);
  }
  if (absl::StrContains(bytes, '\0')) return absl::InvalidArgumentError("it is not a text");
  return absl::StrReplaceAll(bytes, {{"\ufeff", ""},
                                     {"\u00a0", " "},
                                     {"\u2212", "-"},
                                     {"\x1a", ""},
                                     {"\r\r\n", "\n"},
                                     {"\r\n", "\n"},
                                     {"\r", "\n"}});
}

char SeparatorOf(absl::string_view line) {
  const std::string text = WithoutQuoted(line);
  for (const char separator : {';', '|'}) {
    if (absl::StrContains(text, separator)) return separator;
  }
  if (absl::StrContains(text, ',') && !HasOnlyDecimalCommas(text)) return ',';
  return absl::StrContains(text, '\t') ? '\t' : kBlanks;
}

Cells SplitCells(absl::string_view line, char separator) {
  Cells cells(1);
  bool is_quoted = false;
  for (const char c : line) {
    if (c == '"') {
      is_quoted = !is_quoted;
    } else if (is_quoted || (c != separator && (separator != kBlanks || c != '\t'))) {
      cells.back() += c;
    } else if (separator != kBlanks || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) absl::StripAsciiWhitespace(&cell);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> NumberIn(const std::string& cell) {
  double number = 0;
  if (absl::SimpleAtod(cell, &number)) return number;
  // Fortran writes its exponent with a D.
  const std::string plain = absl::StrReplaceAll(cell, {{",", "."}, {"D", "e"}, {"d", "e"}});
  return absl::SimpleAtod(plain, &number) ? std::optional(number) : std::nullopt;
}

bool BeginsWithError(const Cells& cells) {
  // Each language has its own, all in capitals: #N/A, #NV, #DIV/0!, #WERT! or #NAME?. A cell that
  // is too narrow shows ####.
  const auto is_error = [](const std::string& cell) {
    return cell.size() > 2 && cell.starts_with('#') && !NumberIn(cell.substr(1)) &&
           std::ranges::none_of(cell, [](char c) { return absl::ascii_islower(c) || c == ' '; });
  };
  if (cells.empty() || !is_error(cells.front())) return false;
  if (cells.front() == "#N/A") return true;
  return cells.size() >= 3 &&
         std::any_of(cells.begin() + 1, cells.end(), [&](const std::string& cell) {
           return NumberIn(cell) || (cell == cells.front() && cell.back() != '#');
         });
}

}  // namespace h2bem::client
