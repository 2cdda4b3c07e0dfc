#include "client/cli/report/capacitance_summary.h"

#include <algorithm>
#include <functional>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "client/cli/report/digits.h"
#include "client/cli/report/report_text.h"
#include "client/results/branches.h"

namespace h2bem::client {
namespace {

constexpr size_t kMostMatrixRows = 20;
constexpr size_t kMostMatrixColumns = 8;
constexpr size_t kMostBranches = 10;

// Writes capacitances and conductances, and marks those that are smaller than their errors.
class MarkedNumbers {
 public:
  std::string Text(double value, double error, bool is_marked) {
    has_mark_ = has_mark_ || is_marked;
    return ScientificDigits(value, error) + (is_marked ? "?" : "");
  }

  std::string Legend() const {
    return has_mark_ ? Line("?", "marks a value that is smaller than its estimated error") : "";
  }

 private:
  bool has_mark_ = false;
};

std::string DescribeMatrix(const char* label, const SolutionInfo& solution,
                           const MaxwellMatrix& matrix, MarkedNumbers& numbers) {
  const std::vector<std::vector<double>>& rows = matrix.rows;
  constexpr size_t kNumberWidth = 13;
  const std::vector<std::string>& names = solution.conductors;
  const size_t shown_rows = std::min(rows.size(), kMostMatrixRows);
  const size_t shown_columns = std::min(solution.column_count(), kMostMatrixColumns);
  size_t name_width = 0;
  for (size_t row = 0; row < shown_rows; ++row)
    name_width = std::max(name_width, names[row].size());
  // The first line has the columns' names.
  std::vector<std::string> lines = {std::string(name_width, ' ')};
  for (size_t row = 0; row < shown_rows; ++row)
    lines.push_back(absl::StrFormat("%-*s", name_width, names[row]));
  for (size_t column = 0; column < shown_columns; ++column) {
    const std::string& name = names[solution.ConductorOf(column)];
    const size_t width = std::max(kNumberWidth, name.size());
    absl::StrAppendFormat(&lines.front(), " %*s", width, name);
    for (size_t row = 0; row < shown_rows; ++row) {
      const double entry = rows[row][column];
      const double branch = row == solution.ConductorOf(column) ? entry : -entry;
      const double error = matrix.ErrorAt(row, column);
      absl::StrAppendFormat(&lines[row + 1], " %*s", width,
                            numbers.Text(entry, error, matrix.IsBelowError(branch, error)));
    }
  }
  if (rows.size() == 1) lines.erase(lines.begin());
  if (shown_rows < rows.size() || shown_columns < solution.column_count()) {
    lines.push_back(absl::StrFormat("the first %d x %d of %d x %d entries; --json has all",
                                    shown_rows, shown_columns, rows.size(),
                                    solution.column_count()));
  }
  std::string text;
  for (const std::string& line : lines) text += Line(text.empty() ? label : "", line);
  return text;
}

// The largest of the branches that it is given, and the largest first.
class LargestBranches {
 public:
  void Add(const Branch& branch) {
    ++count_;
    largest_.insert(
        std::ranges::upper_bound(largest_, branch.value, std::greater(), &Branch::value), branch);
    if (largest_.size() > kMostBranches) largest_.pop_back();
  }

  std::string Lines(const char* label, const char* unit, const std::vector<std::string>& names,
                    const MaxwellMatrix& matrix, MarkedNumbers& numbers) const {
    std::string text;
    for (const Branch& branch : largest_) {
      const std::string value =
          numbers.Text(branch.value, branch.error, matrix.IsBelowError(branch.value, branch.error));
      text += Line(text.empty() ? label : "",
                   absl::StrCat(value, " ", unit, "  ", names[branch.from],
                                branch.to ? " and " + names[*branch.to] : ""));
    }
    if (count_ <= kMostBranches) return text;
    return text + Line("", absl::StrCat("and ", count_ - kMostBranches, " smaller"));
  }

 private:
  std::vector<Branch> largest_;
  size_t count_ = 0;
};

std::string DescribeCircuit(const char* label, const char* unit, const SolutionInfo& solution,
                            const MaxwellMatrix& matrix, MarkedNumbers& numbers) {
  if (matrix.rows.empty()) return "";
  std::string text = DescribeMatrix(label, solution, matrix, numbers);
  // A single entry is the branch to ground.
  if (matrix.rows.size() == 1) return text;
  LargestBranches mutual;
  LargestBranches grounded;
  ForEachBranch(solution, matrix,
                [&](const Branch& branch) { (branch.to ? mutual : grounded).Add(branch); });
  return absl::StrCat(text, mutual.Lines("mutual", unit, solution.conductors, matrix, numbers),
                      grounded.Lines("to ground", unit, solution.conductors, matrix, numbers));
}

}  // namespace

std::string DescribeCapacitance(const SolutionInfo& solution) {
  if (solution.needs_download) return Line("farads", "gone: the server no longer has the solution");
  MarkedNumbers numbers;
  std::string text =
      DescribeCircuit("farads", "F", solution, MaxwellMatrix::Farads(solution), numbers);
  if (solution.has_conductances) {
    const double hertz = solution.conductance_frequency;
    text += Line("losses", hertz == 0 ? "of steady currents" : absl::StrFormat("at %g Hz", hertz));
    text += DescribeCircuit("siemens", "S", solution, MaxwellMatrix::Siemens(solution), numbers);
  }
  return text + numbers.Legend();
}

}  // namespace h2bem::client
