#include "client/results/point_columns.h"

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/base/length_unit.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

// Words that may stand beside an axis's letter, as in "x_pos" or "Point X".
constexpr std::string_view kPlainWords[] = {
    "coord",  "coords", "coordinate", "coordinates", "koordinate", "pos",  "position", "point",
    "points", "loc",    "location",   "dir",         "direction",  "axis", "node",     "mic",
    "value",  "p",      "d",          "n",           "c",          "u",    "r"};
// Words that a number follows to name an axis: from 0 in ParaView and pandas, 1 in R and MATLAB.
constexpr std::string_view kFromZero[] = {"points", "coordinates", ""};
constexpr std::string_view kFromOne[] = {"x", "v", "var", "column", "col"};
constexpr std::string_view kAngles[] = {"azimuth", "elevation", "theta",    "phi",       "az", "el",
                                        "angle",   "longitude", "latitude", "colatitude"};

template <size_t kSize>
bool IsIn(const std::string_view (&words)[kSize], const std::string& word) {
  return std::ranges::count(words, word) > 0;
}

struct ColumnName {
  std::vector<std::string> words;  // The words are in lower case.
  std::string unit;
};

ColumnName SplitName(const std::string& cell) {
  const size_t bracket = std::min(cell.find_first_of("([{/"), cell.size());
  ColumnName name = {absl::StrSplit(absl::AsciiStrToLower(cell.substr(0, bracket)),
                                    absl::ByAnyChar(" _-.:,'"), absl::SkipEmpty()),
                     cell.substr(bracket)};
  std::erase_if(name.unit,
                [](char c) { return std::string_view("([{/}]) ").find(c) != std::string::npos; });
  if (name.unit.empty() && name.words.size() > 1 && MetresPer(name.words.back())) {
    name.unit = name.words.back();
    name.words.pop_back();
    if (name.words.size() > 1 && name.words.back() == "in") name.words.pop_back();
  }
  return name;
}

// How well a name stands for an axis: 3 for "x", 2 for "pos_x", 1 for "Points:0", and else 0.
int Fit(const ColumnName& name, int axis) {
  const std::string word = absl::StrJoin(name.words, "");
  if (word.empty()) return 0;
  const char letter = "xyz"[axis];
  const std::string front = word.substr(0, word.size() - 1);
  if (word == std::string(1, letter)) return 3;
  if ((word.back() == letter && IsIn(kPlainWords, front)) ||
      (word.front() == letter && IsIn(kPlainWords, word.substr(1)))) {
    return 2;
  }
  const bool counts = (word.back() == '0' + axis && IsIn(kFromZero, front)) ||
                      (word.back() == '1' + axis && IsIn(kFromOne, front));
  return counts ? 1 : 0;
}

bool IsAngle(const std::string& cell) {
  const std::vector<std::string> words = SplitName(cell).words;
  return !words.empty() && IsIn(kAngles, words.front());
}

bool IsNoUnit(const std::string& unit) { return unit.empty() || unit == "-" || unit == "1"; }

// Joins each unit to its name, since splitting at blanks cuts "x [mm]" and "x in mm" apart.
Cells WithUnitsAttached(const Cells& words) {
  Cells cells;
  for (size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "in" && i + 1 < words.size() && MetresPer(words[i + 1])) continue;
    if (!cells.empty() && word.find_first_of("([{") == 0) {
      cells.back() += word;
    } else if (!cells.empty() && MetresPer(word)) {
      cells.back() += "/" + word;
    } else {
      cells.push_back(word);
    }
  }
  return cells;
}

// One unit behind all three names, as in "x y z [mm]", serves them all.
absl::Status ShareUnit(PointColumns& columns) {
  auto& units = columns.metres_per_unit;
  const auto missing = std::ranges::count(units, std::optional<double>());
  const auto last = std::ranges::max_element(columns.of_axis) - columns.of_axis.begin();
  if (const std::optional<double> unit = units[last]; missing == 2 && unit) {
    units.fill(unit);
  } else if (missing > 0 && columns.converts()) {
    return absl::InvalidArgumentError(
        "only some of the columns x, y and z have a unit: give each one");
  }
  return absl::OkStatus();
}

absl::Status NoColumnFor(char axis, const Cells& header) {
  constexpr size_t kMostShown = 12;
  const std::string names =
      absl::StrJoin(header.begin(),
                    header.begin() + static_cast<int>(std::min(header.size(), kMostShown)), "', '");
  return absl::InvalidArgumentError(absl::StrCat(
      "the header has '", names, "', but no column ", std::string(1, axis),
      std::ranges::any_of(header, IsAngle)
          ? ". Angles are not read, since their conventions differ: convert them to x, y and z"
          : ". Name the columns x, y and z"));
}

}  // namespace

absl::StatusOr<PointColumns> FindPointColumns(Cells header, bool has_loose_units) {
  if (has_loose_units) header = WithUnitsAttached(header);
  std::vector<ColumnName> names;
  for (const std::string& cell : header) names.push_back(SplitName(cell));
  PointColumns columns = {.count = header.size()};
  for (int axis = 0; axis < 3; ++axis) {
    const auto fit = [axis](const ColumnName& name) { return Fit(name, axis); };
    const auto best = std::ranges::max_element(names, {}, fit);
    // Numbered columns are the axes only if there is no fourth, apart from an index without a name.
    const auto is_numbered = [](const ColumnName& name) {
      const std::string word = absl::StrJoin(name.words, "");
      return !word.empty() && word.back() >= '3' && word.back() <= '9' && Fit(name, 2) == 0 &&
             (word.size() == 1 || IsIn(kFromOne, word.substr(0, word.size() - 1)));
    };
    if (best == names.end() || fit(*best) == 0 ||
        (fit(*best) == 1 && std::ranges::any_of(names, is_numbered))) {
      return NoColumnFor("xyz"[axis], header);
    }
    const size_t column = best - names.begin();
    if (const auto twin = std::ranges::find(best + 1, names.end(), fit(*best), fit);
        twin != names.end()) {
      return absl::InvalidArgumentError(absl::StrCat("the columns '", header[column], "' and '",
                                                     header[twin - names.begin()],
                                                     "' name the same axis: rename one"));
    }
    columns.of_axis[axis] = column;
    columns.metres_per_unit[axis] = MetresPer(best->unit);
    if (!columns.metres_per_unit[axis] && !IsNoUnit(best->unit)) {
      return absl::InvalidArgumentError(absl::StrCat("the column '", header[column],
                                                     "' has the unit '", best->unit,
                                                     "', which is no known length"));
    }
  }
  CLIENT_RETURN_IF_ERROR(ShareUnit(columns));
  return columns;
}

bool NamesCoordinates(const Cells& words) {
  const auto has_axis = [&](int axis) {
    return std::ranges::any_of(
        words, [&](const std::string& word) { return Fit(SplitName(word), axis) > 1; });
  };
  return (has_axis(0) && has_axis(1) && has_axis(2)) || std::ranges::count_if(words, IsAngle) > 1;
}

bool TakeUnits(const Cells& row, PointColumns& columns) {
  std::array<std::optional<double>, 3> units = {};
  for (int axis = 0; axis < 3; ++axis) {
    if (columns.of_axis[axis] >= row.size()) return false;
    const std::string unit = SplitName("[" + row[columns.of_axis[axis]]).unit;
    units[axis] = MetresPer(unit);
    if (!units[axis] && unit != "-") return false;
  }
  columns.metres_per_unit = units;
  return true;
}

}  // namespace h2bem::client
