#ifndef CLIENT_RESULTS_DECIMAL_MARKS_H_
#define CLIENT_RESULTS_DECIMAL_MARKS_H_

#include <optional>
#include <string>

#include "absl/status/status.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "client/results/table_text.h"

namespace h2bem::client {

// Whether a cell is like 1,234, whose comma may be a decimal mark or separate thousands.
inline bool MayBeThousands(absl::string_view cell) {
  const absl::string_view digits = cell.substr(cell.find_first_not_of("+-"));
  const size_t comma = digits.find(',');
  return comma >= 1 && comma <= 3 && digits.size() == comma + 4 && digits.front() != '0';
}

// A table has one decimal mark.
class DecimalMarks {
 public:
  void Include(const std::string& cell, char separator, const TableLine& line) {
    if (absl::StrContains(cell, '.') && !with_point_) with_point_ = line;
    if (!absl::StrContains(cell, ',')) return;
    if (!with_comma_) with_comma_ = line;
    is_comma_decimal_ = is_comma_decimal_ || separator == ';' || !MayBeThousands(cell);
  }

  absl::Status Check() const {
    if (with_comma_ && with_point_) {
      return with_comma_->Refuse(
          absl::StrCat("has a comma in a number, and line ", with_point_->number,
                       " a point: use one decimal mark, and no separator of thousands"));
    }
    if (!with_comma_ || is_comma_decimal_) return absl::OkStatus();
    return with_comma_->Refuse(
        "has a comma in a number that may mark either its decimals or its thousands: write "
        "decimals with a point, or part the columns with semicolons");
  }

 private:
  std::optional<TableLine> with_point_;
  std::optional<TableLine> with_comma_;
  bool is_comma_decimal_ = false;
};

}  // namespace h2bem::client

#endif  // CLIENT_RESULTS_DECIMAL_MARKS_H_
