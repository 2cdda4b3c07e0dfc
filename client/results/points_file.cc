#include "client/results/points_file.h"

#include <cmath>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/base/errors.h"
#include "client/base/status_macros.h"
#include "client/io/input_file.h"
#include "client/io/npy.h"
#include "client/io/npy_header.h"

namespace h2bem::client {
namespace {

bool ParseNumber(absl::string_view text, double& number) {
  text = absl::StripSuffix(absl::StripPrefix(absl::StripAsciiWhitespace(text), "\""), "\"");
  return absl::SimpleAtod(text, &number) && std::isfinite(number);
}

std::optional<Point> PointOf(const std::vector<absl::string_view>& words) {
  Point point = {};
  if (words.size() != point.size()) return std::nullopt;
  for (size_t axis = 0; axis < point.size(); ++axis) {
    if (!ParseNumber(words[axis], point[axis])) return std::nullopt;
  }
  return point;
}

absl::StatusOr<PointList> FromText(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(std::string content, ReadWholeFile(path));
  return About(path, ReadPointsTable(std::move(content)));
}

absl::StatusOr<PointList> FromNpy(const std::string& path) {
  CLIENT_ASSIGN_OR_RETURN(const NpyArray array, ReadNpy(path));
  const Vectors& numbers = array.vectors;
  if (numbers.is_complex || array.shape().back() != 3) {
    return absl::InvalidArgumentError(absl::StrCat(
        path, ": it is a ", numbers.is_complex ? "complex" : "real", " array of the shape ",
        FormatShape(array.shape()), "; it must be real, of the shape (n, 3)"));
  }
  std::vector<Point> points(numbers.values.size() / 3);
  for (size_t i = 0; i < numbers.values.size(); ++i)
    points[i % points.size()][i / points.size()] = numbers.values[i];
  return PointList{std::move(points)};
}

}  // namespace

absl::StatusOr<Point> ParsePoint(const std::string& text) {
  if (const std::optional<Point> point = PointOf(absl::StrSplit(text, ','))) return *point;
  return absl::InvalidArgumentError(absl::StrCat("'", text, "' is not three finite numbers X,Y,Z"));
}

absl::StatusOr<PointList> LoadPoints(const std::string& path_or_point) {
  if (std::error_code error;
      absl::StrContains(path_or_point, ',') && !std::filesystem::exists(path_or_point, error)) {
    CLIENT_ASSIGN_OR_RETURN(const Point point, ParsePoint(path_or_point));
    return PointList{{point}};
  }
  return absl::EndsWithIgnoreCase(path_or_point, ".npy") ? FromNpy(path_or_point)
                                                         : FromText(path_or_point);
}

}  // namespace h2bem::client
