// Tables as spreadsheets, scripts and people save them.

#ifndef CLIENT_RESULTS_TABLE_TEXT_H_
#define CLIENT_RESULTS_TABLE_TEXT_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/string_view.h"

namespace h2bem::client {

using Cells = std::vector<std::string>;

struct TableLine {
  int64_t number = 0;
  absl::string_view text;

  absl::Status Refuse(absl::string_view cause) const {
    return absl::InvalidArgumentError(absl::StrCat("line ", number, " ", cause));
  }
};

// The separator that stands for any run of spaces and tabs.
inline constexpr char kBlanks = ' ';

// Converts UTF-8, UTF-16 or UTF-32 to UTF-8, with plain blanks and minus signs, and lines that end
// in LF.
absl::StatusOr<std::string> DecodeText(std::string bytes);

// A semicolon, a bar, a tab, a comma or kBlanks.
char SeparatorOf(absl::string_view line);

// A line's cells, stripped of quotes and blanks, and without the empty ones at the end.
Cells SplitCells(absl::string_view line, char separator);

// The cell's number, if it is one. A comma may be its decimal mark, and it need not be finite.
std::optional<double> NumberIn(const std::string& cell);

// Whether a line that begins with # is a row with a spreadsheet's error, such as #N/A.
bool BeginsWithError(const Cells& cells);

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_TABLE_TEXT_H_
