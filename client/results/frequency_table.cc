#include "client/results/frequency_table.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/results/decimal_marks.h"
#include "client/results/frequency_columns.h"
#include "client/results/table_text.h"

namespace h2bem::client {
namespace {

// Measurement programs begin their comments with one of these, and often their header too.
constexpr absl::string_view kCommentMarks = "#%*!";

bool IsCommentLine(absl::string_view text) {
  return absl::StrContains(kCommentMarks, absl::StripLeadingAsciiWhitespace(text).front()) &&
         !BeginsWithError(SplitCells(text, SeparatorOf(text)));
}

// A broken row counts too, so that it is refused and not dropped as a title.
bool LooksLikeRow(absl::string_view text) {
  const size_t start = text.find_first_not_of("\"\t ");
  const Cells cells = SplitCells(text, SeparatorOf(text));
  if (BeginsWithError(cells)) return true;
  return absl::StrContains("0123456789+-.", text[start]) && cells.size() > 1 &&
         std::ranges::any_of(cells,
                             [](const std::string& cell) { return NumberIn(cell).has_value(); });
}

char SeparatorOfRows(absl::string_view first_row) {
  const char separator = SeparatorOf(first_row);
  // Tabs may also just align the columns.
  const bool has_gaps = std::ranges::count(SplitCells(first_row, separator), "") > 0;
  return separator == '\t' && has_gaps ? kBlanks : separator;
}

Cells SplitTitles(const TableLine& line, char row_separator) {
  absl::string_view text = line.text;
  if (IsCommentLine(text)) text.remove_prefix(text.find_first_of(kCommentMarks) + 1);
  // The bars of a title such as |Z| separate nothing.
  for (const char separator : {row_separator, '\t', ';', ','}) {
    if (separator == kBlanks || !absl::StrContains(text, separator)) continue;
    Cells titles = SplitCells(text, separator);
    if (separator == '\t' && row_separator == kBlanks) std::erase(titles, "");
    return titles;
  }
  Cells titles;
  for (const std::string& word : SplitCells(text, kBlanks)) {
    const bool is_unit = word.starts_with('(') || word.starts_with('[') || word == "part";
    if (is_unit && !titles.empty()) {
      absl::StrAppend(&titles.back(), " ", word);
    } else {
      titles.push_back(word);
    }
  }
  return titles;
}

// Reads the lines above the first row. The header is the last of them that has a title for each
// column, together with the one before it if it has only the units.
absl::StatusOr<FrequencyColumns> ChooseColumns(std::span<const TableLine> above,
                                               const TableLine& row, char separator,
                                               Tabulated what) {
  const size_t count = SplitCells(row.text, separator).size();
  for (size_t i = above.size(); i-- > 0;) {
    Cells titles = SplitTitles(above[i], separator);
    const Cells names = i > 0 ? SplitTitles(above[i - 1], separator) : Cells();
    const bool has_only_units = !titles.empty() && titles.front().size() <= 5 &&
                                absl::StrContains(absl::AsciiStrToLower(titles.front()), "hz");
    if (has_only_units && titles.size() <= count && names.size() == count &&
        MentionsFrequency(names.front())) {
      titles.resize(count);
      for (size_t k = 0; k < count; ++k) titles[k] = absl::StrCat(names[k], " ", titles[k]);
    }
    const bool is_header =
        titles.size() == count &&
        (MentionsFrequency(above[i].text) ||
         (!IsCommentLine(above[i].text) && i + 1 == above.size() && separator != kBlanks));
    if (is_header)
      return About(absl::StrCat("line ", above[i].number), FindFrequencyColumns(titles, what));
  }
  for (const TableLine& line : above) {
    if (HintsAtOtherColumns(line.text, what)) {
      return line.Refuse(
          "suggests other columns than hertz, the real and the imaginary part: give each column a "
          "title, such as frequency,magnitude,phase (deg)");
    }
  }
  if (count > 3) {
    return row.Refuse(absl::StrCat("has ", count,
                                   " cells. Without a header they must be hertz, the real part, "
                                   "and perhaps the imaginary one"));
  }
  FrequencyColumns columns;
  if (count == 3) columns.second = {.index = 2};
  return columns;
}

absl::StatusOr<FrequencyTable> ReadRows(std::span<const TableLine> rows, char separator,
                                        const FrequencyColumns& columns) {
  const size_t count = SplitCells(rows.front().text, separator).size();
  FrequencyTable table;
  DecimalMarks marks;
  for (const TableLine& row : rows) {
    const Cells cells = SplitCells(row.text, separator);
    if (cells.size() != count) {
      return row.Refuse(absl::StrCat("has ", cells.size(), " cells, but line ", rows.front().number,
                                     " has ", count));
    }
    const auto read = [&](const ScaledColumn& column) -> absl::StatusOr<double> {
      const std::string& cell = cells[column.index];
      const std::optional<double> number = NumberIn(cell);
      if (!number || !std::isfinite(*number * column.scale))
        return row.Refuse(
            absl::StrCat("has '", cell.substr(0, 40), "', which is no finite number"));
      marks.Include(cell, separator, row);
      // Rounding makes 1.1 kHz the same number as 1100 Hz, which matters at the table's ends.
      return column.scale > 1 ? *NumberIn(absl::StrFormat("%.15g", *number * column.scale))
                              : *number * column.scale;
    };
    CLIENT_ASSIGN_OR_RETURN(const double frequency, read(columns.frequency));
    CLIENT_ASSIGN_OR_RETURN(const double first, read(columns.first));
    CLIENT_ASSIGN_OR_RETURN(const double second, columns.second ? read(*columns.second) : 0.0);
    if (frequency < 0) return row.Refuse("has a negative frequency");
    if (columns.is_polar && first < 0)
      return row.Refuse("has a negative magnitude, as if it were in decibels");
    table.frequencies.push_back(frequency);
    table.values.push_back(columns.is_polar ? std::polar(first, second)
                                            : std::complex(first, second));
  }
  CLIENT_RETURN_IF_ERROR(marks.Check());
  return table;
}

// A sweep may have been measured downwards.
absl::Status MakeRising(std::span<const TableLine> rows, FrequencyTable& table) {
  std::vector<double>& hertz = table.frequencies;
  const bool is_falling = hertz.size() > 1 && hertz[1] < hertz[0];
  for (size_t i = 1; i < hertz.size(); ++i) {
    if (is_falling ? hertz[i] >= hertz[i - 1] : hertz[i] <= hertz[i - 1])
      return rows[i].Refuse("repeats a frequency, or breaks their order");
  }
  if (is_falling) {
    std::ranges::reverse(hertz);
    std::ranges::reverse(table.values);
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<FrequencyTable> ReadFrequencyTable(std::string content, Tabulated what) {
  CLIENT_ASSIGN_OR_RETURN(const std::string text, DecodeText(std::move(content)));
  std::vector<TableLine> above;
  std::vector<TableLine> rows;
  int64_t number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n')) {
    ++number;
    if (line.find_first_not_of(",;|\"\t\v\f ") == absl::string_view::npos) continue;
    if (rows.empty() && !LooksLikeRow(line)) {
      above.push_back({number, line});
    } else if (!IsCommentLine(line)) {
      rows.push_back({number, line});
    }
  }
  if (rows.empty()) return absl::InvalidArgumentError("it has no row with a frequency and a value");
  const char separator = SeparatorOfRows(rows.front().text);
  CLIENT_ASSIGN_OR_RETURN(const FrequencyColumns columns,
                          ChooseColumns(above, rows.front(), separator, what));
  CLIENT_ASSIGN_OR_RETURN(FrequencyTable table, ReadRows(rows, separator, columns));
  CLIENT_RETURN_IF_ERROR(MakeRising(rows, table));
  return table;
}

absl::StatusOr<FrequencyTable> LoadFrequencyTable(const std::string& path, Tabulated what) {
  CLIENT_ASSIGN_OR_RETURN(std::string content, ReadWholeFile(path));
  return About(path, ReadFrequencyTable(std::move(content), what));
}

}  // namespace h2bem::client
