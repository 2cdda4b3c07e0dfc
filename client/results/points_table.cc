#include "client/results/points_table.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/results/decimal_marks.h"
#include "client/results/point_columns.h"
#include "client/results/table_text.h"

namespace h2bem::client {
namespace {

class TableReader {
 public:
  absl::Status Add(const TableLine& line) {
    const absl::string_view text = absl::StripAsciiWhitespace(line.text);
    if (text.find_first_not_of(",;|\"\t ") == absl::string_view::npos) return absl::OkStatus();
    const Cells cells = Split(line.text);
    if (cells.empty()) return absl::OkStatus();
    if ((text.front() == '#' && !IsRow(cells)) || text.front() == '%') {
      NoteComment({line.number, absl::StripLeadingAsciiWhitespace(text.substr(1))});
      return absl::OkStatus();
    }
    if (!list_.points.empty()) return AddRow(line, cells);
    if (header_) return TakeUnits(cells, columns_) ? absl::OkStatus() : AddRow(line, cells);
    if (NamesColumns(cells)) return TakeHeader(line);
    if (IsTitle(cells)) {
      if (cells.size() > 1 && !absl::StartsWithIgnoreCase(text, "sep=")) last_title_ = line;
      return absl::OkStatus();
    }
    CLIENT_RETURN_IF_ERROR(ChooseHeader());
    return AddRow(line, Split(line.text));
  }

  absl::StatusOr<PointList> Finish() && {
    if (list_.points.empty()) return absl::InvalidArgumentError("it has no points");
    CLIENT_RETURN_IF_ERROR(marks_.Check());
    list_.was_converted = columns_.converts();
    return std::move(list_);
  }

 private:
  // The separator of one line. An empty cell between two tabs counts only below a header with tabs.
  char SeparatorFor(absl::string_view text) const {
    if (separator_ != kBlanks && absl::StrContains(text, separator_)) return separator_;
    const char own = SeparatorOf(text);
    return own == '\t' &&
                   (header_ || text.find_first_of("0123456789+-.") == text.find_first_not_of(" \t"))
               ? kBlanks
               : own;
  }

  Cells Split(absl::string_view text) const {
    Cells cells = SplitCells(text, SeparatorFor(text));
    // Tabs may also just align the columns.
    if (separator_ == '\t' && cells.size() > columns_.count) return SplitCells(text, kBlanks);
    return cells;
  }

  // Whether a line that begins with # is a row and no comment, as with the label "#7" in column 1.
  bool IsRow(const Cells& cells) const {
    const bool has_labels = header_ && std::ranges::count(columns_.of_axis, 0) == 0;
    if (has_labels && cells.size() > 3 && cells[0].size() > 1 && absl::ascii_isdigit(cells[0][1]))
      return true;
    return BeginsWithError(cells);
  }

  static bool NamesColumns(const Cells& cells) {
    // pandas writes an index without a name before its numbered columns.
    return NamesCoordinates(cells) || cells == Cells{"", "0", "1", "2"};
  }

  // A broken row is no title: it has numbers, or begins like one.
  static bool IsTitle(const Cells& cells) {
    const std::string& first = cells.front();
    const auto numbers = std::ranges::count_if(
        cells, [](const std::string& cell) { return NumberIn(cell).has_value(); });
    return numbers < 2 && !NumberIn(first) && first.find_first_of("0123456789+-.#") != 0;
  }

  void NoteComment(const TableLine& comment) {
    if (!header_ && list_.points.empty() &&
        NamesCoordinates(SplitCells(comment.text, SeparatorOf(comment.text)))) {
      commented_header_ = comment;
    }
  }

  absl::Status TakeHeader(const TableLine& line) {
    separator_ = SeparatorOf(line.text);
    const absl::StatusOr<PointColumns> columns =
        FindPointColumns(SplitCells(line.text, separator_), separator_ == kBlanks);
    CLIENT_RETURN_IF_ERROR(About(absl::StrCat("line ", line.number), columns.status()));
    columns_ = *columns;
    header_ = line;
    return absl::OkStatus();
  }

  // Runs at the first row, if no line has plainly named the axes.
  absl::Status ChooseHeader() {
    if (last_title_) return TakeHeader(*last_title_);
    if (!commented_header_) return absl::OkStatus();
    const absl::Status status = TakeHeader(*commented_header_);
    // A sentence such as "x, y and z of each microphone" is no header.
    is_header_doubtful_ =
        columns_.count > 3 && std::ranges::is_sorted(columns_.of_axis) && !columns_.converts();
    return status;
  }

  absl::Status AddRow(const TableLine& line, const Cells& cells) {
    if (std::exchange(is_header_doubtful_, false) && cells.size() == 3) {
      columns_ = {};
      header_.reset();
    }
    const char separator = SeparatorFor(line.text);
    // If blanks separate the cells, a missing one would move the others.
    if (cells.size() > columns_.count ||
        (cells.size() < columns_.count && (!header_ || separator == kBlanks))) {
      return line.Refuse(
          header_ ? absl::StrCat("has ", cells.size(), " cells, but the header in line ",
                                 header_->number, " has ", columns_.count)
                  : absl::StrCat("must be three finite numbers x, y and z, but has ", cells.size(),
                                 " cells. Other tables need a header that names those columns"));
    }
    Point& point = list_.points.emplace_back();
    for (int axis = 0; axis < 3; ++axis) {
      const size_t column = columns_.of_axis[axis];
      const std::string cell = column < cells.size() ? cells[column] : "";
      const std::optional<double> number = NumberIn(cell);
      if (!number || !std::isfinite(*number)) {
        return line.Refuse(absl::StrCat("must have three finite numbers x, y and z, but its ",
                                        std::string(1, "xyz"[axis]), " is '", cell.substr(0, 40),
                                        "'"));
      }
      marks_.Include(cell, separator, line);
      point[axis] = *number * columns_.metres_per_unit[axis].value_or(1);
    }
    return absl::OkStatus();
  }

  PointList list_;
  PointColumns columns_;
  char separator_ = kBlanks;  // The separator that the header uses.
  std::optional<TableLine> header_;
  std::optional<TableLine> last_title_;
  std::optional<TableLine> commented_header_;
  bool is_header_doubtful_ = false;
  DecimalMarks marks_;
};

}  // namespace

absl::StatusOr<PointList> ReadPointsTable(std::string content) {
  CLIENT_ASSIGN_OR_RETURN(const std::string text, DecodeText(std::move(content)));
  TableReader reader;
  int64_t number = 0;
  for (const absl::string_view line : absl::StrSplit(text, '\n'))
    CLIENT_RETURN_IF_ERROR(reader.Add({++number, line}));
  return std::move(reader).Finish();
}

}  // namespace h2bem::client
