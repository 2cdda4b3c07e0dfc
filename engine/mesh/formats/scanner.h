// Words, numbers and bytes of a mesh file, with errors that say where.

#ifndef ENGINE_MESH_FORMATS_SCANNER_H_
#define ENGINE_MESH_FORMATS_SCANNER_H_

#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "absl/status/status.h"
#include "absl/status/statusor.h"
#include "absl/strings/str_format.h"

namespace h2bem {

// How a binary file stores one number.
struct BinaryType {
  enum class Kind : std::uint8_t { kSigned, kUnsigned, kReal };
  Kind kind;
  int bytes;
};

// Accepts a leading + and Fortran's D exponent.
std::optional<double> ParseReal(std::string_view word);

// Returns nothing if the value has a fraction, or is so large that it could have lost one.
std::optional<int64_t> ExactInteger(double value);

// Also accepts a real without a fraction, such as 3.0e+00 from numpy.savetxt.
std::optional<int64_t> ParseInteger(std::string_view word);

// Keywords are compared in lower case, since tools write them in either.
std::string Lower(std::string_view word);

// `keyword` is in lower case.
bool IsKeyword(std::string_view word, std::string_view keyword);

template <class Value, size_t kSize>
std::optional<Value> FindNamed(const std::pair<std::string_view, Value> (&table)[kSize],
                               std::string_view name) {
  for (const auto& [known, value] : table) {
    if (known == name) return value;
  }
  return std::nullopt;
}

// A word of a file in quotes, shortened and escaped so that it is safe in a message.
std::string Quoted(std::string_view word);

// A line of text without the blanks and the quotes around it.
std::string_view Unquoted(std::string_view text);

// A cursor over content that it does not own; copy it to look ahead. Lines end in LF, CRLF or CR.
// Each `what` names the expected value for a message, such as "a coordinate".
class Scanner {
 public:
  explicit Scanner(std::string_view content) : content_(content) {}

  int64_t size() const { return std::ssize(content_); }
  size_t position() const { return position_; }
  std::string_view rest() const { return content_.substr(position_); }

  // From here on, # starts a comment that runs to the end of its line.
  void AllowComments() { comments_ = true; }

  // From here on, a backslash at the end of a line joins the next one to it.
  void AllowContinuedLines() { continued_lines_ = true; }
  // From here on, Real() takes 1,5 for 1.5, as programs write it in some locales.
  void AllowDecimalCommas() { decimal_commas_ = true; }

  // From here on, errors name the file and the line that a client's mark gives. Where a client has
  // put an included file into the text, a comment that ends on `h2bem: line 1 of FILE` comes
  // before.
  void HeedLineMarks() { line_marks_ = true; }
  // Moves behind the first such mark after `position`, if there is one.
  bool SeekLineMark(size_t position);

  // From here on, errors give byte offsets, and the values of Number() are binary.
  void SetBinary(std::endian order) { byte_order_ = order; }
  bool binary() const { return byte_order_.has_value(); }

  // Moves to the next word, on this line or a later one. Returns false at the end of the content.
  bool SeekWord();
  // Moves to the start of the next line.
  void SkipLine();
  // The next word of this line; empty if there is none.
  std::string_view Word();
  // The word that Word() returned last.
  std::string_view last_word() const { return last_word_; }
  // The next word, on whichever line; empty at the end of the content.
  std::string_view NextWord();
  // What is left of this line, without blanks around it.
  std::string_view RestOfLine();

  // These take a word of this line.
  absl::StatusOr<std::string_view> RequiredWord(std::string_view what);
  absl::StatusOr<int64_t> Integer(std::string_view what);
  absl::StatusOr<double> Real(std::string_view what);
  // The number of items that follow. Refuses more than the rest of the content could hold.
  absl::StatusOr<int64_t> Count(std::string_view what);
  // Fails if this line has another word.
  absl::Status EndLine();

  // A binary value after SetBinary(), and a word of this line otherwise.
  absl::StatusOr<double> Number(BinaryType type, std::string_view what);
  absl::StatusOr<int64_t> WholeNumber(BinaryType type, std::string_view what);
  absl::StatusOr<int64_t> Count(BinaryType type, std::string_view what);
  // Does not parse the value, which may be a compiler's own spelling of NaN.
  absl::Status SkipNumber(BinaryType type, std::string_view what);

  absl::Status SkipBytes(uint64_t count, std::string_view what);

  // Does SeekWord() for the record `done` + 1 of `total`, and fails if it is missing.
  absl::Status SeekRecord(int64_t done, int64_t total, std::string_view plural);

  // "line 7", "line 7 of FILE" or "byte 96". It takes time, since it counts the lines.
  std::string PlaceAt(size_t position) const;

  // An INVALID_ARGUMENT error, worded as "line 7: cause" or "byte 96: cause".
  absl::Status Error(std::string_view cause) const { return ErrorAt(position_, cause); }
  absl::Status ErrorAt(size_t position, std::string_view cause) const;
  // These format the cause as absl::StrFormat does.
  template <class First, class... Others>
  absl::Status Error(const absl::FormatSpec<First, Others...>& format, const First& first,
                     const Others&... others) const {
    return Error(absl::StrFormat(format, first, others...));
  }
  template <class First, class... Others>
  absl::Status ErrorAt(size_t position, const absl::FormatSpec<First, Others...>& format,
                       const First& first, const Others&... others) const {
    return ErrorAt(position, absl::StrFormat(format, first, others...));
  }
  // The error for finding `word`, which may be empty, in place of `what`.
  absl::Status Unexpected(std::string_view word, std::string_view what) const;

 private:
  void SkipToLineEnd();
  void SkipBlanks();
  bool AtContinuation() const;
  absl::StatusOr<int64_t> CheckCount(int64_t count, std::string_view what) const;

  std::string_view content_;
  size_t position_ = 0;
  std::string_view last_word_;
  bool line_marks_ = false;
  bool comments_ = false;
  bool continued_lines_ = false;
  bool decimal_commas_ = false;
  std::optional<std::endian> byte_order_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_SCANNER_H_
