#include "engine/mesh/formats/scanner.h"

#include <algorithm>
#include <charconv>
#include <cmath>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/formats/encoding.h"
#include "engine/mesh/wording.h"

namespace h2bem {
namespace {

constexpr std::string_view kLineMark = " h2bem: line ";

bool IsLineEnd(char c) { return c == '\n' || c == '\r'; }

// DOS tools end a text with Ctrl-Z.
bool IsBlank(char c) { return c == ' ' || c == '\t' || c == '\f' || c == '\v' || c == '\x1a'; }

template <class T>
std::optional<T> ParseAll(std::string_view word) {
  if (word.starts_with('+') && !word.starts_with("+-")) word.remove_prefix(1);
  T value{};
  const char* end = word.data() + word.size();
  const auto [stop, error] = std::from_chars(word.data(), end, value);
  if (error != std::errc() || stop != end) return std::nullopt;
  return value;
}

double Decode(std::string_view bytes, BinaryType::Kind kind, std::endian order) {
  const size_t size = bytes.size();
  uint64_t bits = 0;
  for (size_t i = 0; i < size; ++i) {
    bits = bits << 8 | static_cast<uint8_t>(bytes[order == std::endian::big ? i : size - 1 - i]);
  }
  if (kind == BinaryType::Kind::kUnsigned) return static_cast<double>(bits);
  if (kind == BinaryType::Kind::kSigned) {
    const size_t unused = 64 - 8 * size;
    return static_cast<double>(static_cast<int64_t>(bits << unused) >> unused);
  }
  return size == 4 ? std::bit_cast<float>(static_cast<uint32_t>(bits))
                   : std::bit_cast<double>(bits);
}

}  // namespace

std::optional<double> ParseReal(std::string_view word) {
  if (const auto value = ParseAll<double>(word)) return value;
  const size_t exponent = word.find_first_of("dD");
  if (exponent == std::string_view::npos) return std::nullopt;
  std::string respelled(word);
  respelled[exponent] = 'e';
  return ParseAll<double>(respelled);
}

std::optional<int64_t> ExactInteger(double value) {
  if (!(std::abs(value) < 0x1p53) || value != std::trunc(value)) return std::nullopt;
  return static_cast<int64_t>(value);
}

std::optional<int64_t> ParseInteger(std::string_view word) {
  if (const auto value = ParseAll<int64_t>(word)) return value;
  const auto real = ParseReal(word);
  return real ? ExactInteger(*real) : std::nullopt;
}

std::string Lower(std::string_view word) { return absl::AsciiStrToLower(std::string(word)); }

bool IsKeyword(std::string_view word, std::string_view keyword) {
  return std::ranges::equal(word, keyword, {}, [](char c) { return absl::ascii_tolower(c); });
}

std::string Quoted(std::string_view word) {
  constexpr size_t kLongest = 32;
  return absl::StrFormat("\"%s%s\"", absl::CHexEscape(std::string(word.substr(0, kLongest))),
                         word.size() > kLongest ? "..." : "");
}

std::string_view Unquoted(std::string_view text) {
  text = Scanner(text).RestOfLine();
  const bool is_quoted = text.size() >= 2 && text.starts_with('"') && text.ends_with('"');
  return is_quoted ? text.substr(1, text.size() - 2) : text;
}

void Scanner::SkipToLineEnd() {
  while (position_ < content_.size() && !IsLineEnd(content_[position_])) ++position_;
}

bool Scanner::AtContinuation() const {
  if (!continued_lines_ || content_[position_] != '\\') return false;
  const size_t next = content_.find_first_not_of(" \t", position_ + 1);
  return next != std::string_view::npos && IsLineEnd(content_[next]);
}

void Scanner::SkipBlanks() {
  while (position_ < content_.size()) {
    if (IsBlank(content_[position_])) {
      ++position_;
    } else if (AtContinuation()) {
      SkipLine();
    } else {
      return;
    }
  }
}

bool Scanner::SeekWord() {
  while (position_ < content_.size()) {
    const char c = content_[position_];
    if (IsBlank(c) || IsLineEnd(c) || AtContinuation()) {
      ++position_;
    } else if (comments_ && c == '#') {
      SkipToLineEnd();
    } else {
      return true;
    }
  }
  return false;
}

void Scanner::SkipLine() {
  SkipToLineEnd();
  if (position_ < content_.size()) position_ += rest().starts_with("\r\n") ? 2 : 1;
}

std::string_view Scanner::Word() {
  SkipBlanks();
  const size_t start = position_;
  for (; position_ < content_.size(); ++position_) {
    const char c = content_[position_];
    if (IsBlank(c) || IsLineEnd(c) || (comments_ && c == '#') || AtContinuation()) break;
  }
  last_word_ = content_.substr(start, position_ - start);
  return last_word_;
}

bool Scanner::SeekLineMark(size_t position) {
  const size_t mark = content_.find(kLineMark, position);
  if (mark == std::string_view::npos) return false;
  position_ = mark;
  SkipLine();
  return true;
}

std::string_view Scanner::NextWord() {
  SeekWord();
  return Word();
}

std::string_view Scanner::RestOfLine() {
  SkipBlanks();
  const size_t start = position_;
  SkipToLineEnd();
  size_t end = position_;
  while (end > start && IsBlank(content_[end - 1])) --end;
  return content_.substr(start, end - start);
}

absl::StatusOr<std::string_view> Scanner::RequiredWord(std::string_view what) {
  const std::string_view word = Word();
  if (word.empty()) return Unexpected(word, what);
  return word;
}

absl::StatusOr<int64_t> Scanner::Integer(std::string_view what) {
  const std::string_view word = Word();
  if (const auto value = ParseInteger(word)) return *value;
  return Unexpected(word, what);
}

absl::StatusOr<double> Scanner::Real(std::string_view what) {
  const std::string_view word = Word();
  if (const auto value = ParseReal(word)) return *value;
  if (decimal_commas_ && !word.ends_with(',')) {
    std::string respelled(word);
    std::ranges::replace(respelled, ',', '.');
    if (const auto value = ParseReal(respelled)) return *value;
  }
  return Unexpected(word, what);
}

absl::StatusOr<int64_t> Scanner::Count(std::string_view what) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t count, Integer(what));
  return CheckCount(count, what);
}

absl::StatusOr<int64_t> Scanner::Count(BinaryType type, std::string_view what) {
  H2BEM_ASSIGN_OR_RETURN(const int64_t count, WholeNumber(type, what));
  return CheckCount(count, what);
}

absl::StatusOr<int64_t> Scanner::CheckCount(int64_t count, std::string_view what) const {
  if (count < 0) return Error("%s is %d, but must not be negative", what, count);
  if (static_cast<size_t>(count) > rest().size()) {
    return Error("%s is %d, but only %d bytes follow: the file is cut short or the count is wrong",
                 what, count, rest().size());
  }
  return count;
}

absl::Status Scanner::EndLine() {
  const std::string_view word = Word();
  if (!word.empty()) return Unexpected(word, "the end of the line");
  SkipLine();
  return absl::OkStatus();
}

absl::StatusOr<double> Scanner::Number(BinaryType type, std::string_view what) {
  if (!binary()) return Real(what);
  const std::string_view bytes = content_.substr(position_, type.bytes);
  H2BEM_RETURN_IF_ERROR(SkipBytes(type.bytes, what));
  return Decode(bytes, type.kind, *byte_order_);
}

absl::StatusOr<int64_t> Scanner::WholeNumber(BinaryType type, std::string_view what) {
  if (!binary()) return Integer(what);
  H2BEM_ASSIGN_OR_RETURN(const double value, Number(type, what));
  if (const auto whole = ExactInteger(value)) return *whole;
  return ErrorAt(position_ - type.bytes, "expected %s, found %g", what, value);
}

absl::Status Scanner::SkipNumber(BinaryType type, std::string_view what) {
  return binary() ? SkipBytes(type.bytes, what) : RequiredWord(what).status();
}

absl::Status Scanner::SkipBytes(uint64_t count, std::string_view what) {
  if (count > content_.size() - position_) {
    return Error("expected %s, but the file ends: it is cut short", what);
  }
  position_ += count;
  return absl::OkStatus();
}

absl::Status Scanner::SeekRecord(int64_t done, int64_t total, std::string_view plural) {
  if (binary() ? position_ < content_.size() : SeekWord()) return absl::OkStatus();
  return Error("the file ends after %d of its %d %s: it is cut short", done, total, plural);
}

std::string Scanner::PlaceAt(size_t position) const {
  if (binary()) return absl::StrFormat("byte %d", position);
  // Lines are counted only now, which keeps it out of the reading loop.
  const std::string_view before = content_.substr(0, position);
  const char line_end = content_.find('\n') == std::string_view::npos ? '\r' : '\n';
  const bool past_last_line = position == content_.size() && before.ends_with(line_end);
  if (const size_t mark = before.rfind(kLineMark); line_marks_ && mark != std::string_view::npos) {
    Scanner words(content_.substr(mark + kLineMark.size()));
    const int64_t first = std::clamp<int64_t>(ParseInteger(words.Word()).value_or(1), 1, INT32_MAX);
    const auto below = std::ranges::count(before.substr(mark), line_end) - (past_last_line ? 2 : 1);
    return absl::StrFormat("line %d %s", first + below, PrintableName(words.RestOfLine()));
  }
  const auto line = std::ranges::count(before, line_end) + (past_last_line ? 0 : 1);
  return absl::StrFormat("line %d", line);
}

absl::Status Scanner::ErrorAt(size_t position, std::string_view cause) const {
  return InvalidMesh("%s: %s", PlaceAt(position), cause);
}

absl::Status Scanner::Unexpected(std::string_view word, std::string_view what) const {
  if (!word.empty()) {
    const bool comma = word.find(',') != std::string_view::npos;
    return Error("expected %s, found %s%s", what, Quoted(word),
                 comma ? " (numbers take a decimal point, and spaces between)" : "");
  }
  const bool more = Scanner(*this).SeekWord();
  return Error("expected %s, but the %s", what, more ? "line ends" : "file ends: it is cut short");
}

}  // namespace h2bem
