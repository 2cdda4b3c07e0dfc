#include "client/cli/flags/solve_words.h"

#include <algorithm>
#include <complex>
#include <filesystem>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_split.h"
#include "client/base/status_macros.h"
#include "client/base/utf8.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/wavenumber.h"
#include "client/results/points_file.h"

namespace h2bem::client {
namespace {

constexpr absl::string_view kPointSource = "point-source:";
constexpr absl::string_view kPlaneWave = "plane-wave:";

// Splits GROUP=VALUE at the last = that is not part of a comparison. Without one, the group is "".
absl::StatusOr<std::pair<std::string, std::string>> SplitGroup(const std::string& text) {
  for (size_t at = text.rfind('='); at != std::string::npos; at = text.rfind('=', at - 1)) {
    if (at == 0 || at + 1 == text.size())
      return Refuse(text, "needs a group before = and a value after it");
    if (!absl::StrContains("<>!=", text[at - 1]) && text[at + 1] != '=') {
      return std::pair(text.substr(0, at), text.substr(at + 1));
    }
  }
  return std::pair(std::string(), text);
}

bool IsTablePath(const std::string& text) {
  return Extension(text) == ".csv" || Extension(text) == ".txt";
}

// The same for a value that may be a file, whose own name may have an =.
absl::StatusOr<std::pair<std::string, std::string>> SplitGroupFromTable(const std::string& text) {
  if (std::error_code error; IsTablePath(text) && std::filesystem::exists(text, error))
    return std::pair(std::string(), text);
  return SplitGroup(text);
}

}  // namespace

absl::StatusOr<Wave> ParseWave(const std::string& text) {
  const bool is_plane = absl::StartsWith(text, kPlaneWave);
  if (!is_plane && !absl::StartsWith(text, kPointSource)) {
    return Refuse(text, "is not a wave; use point-source:X,Y,Z or plane-wave:DX,DY,DZ");
  }
  CLIENT_ASSIGN_OR_RETURN(const Point point, ParsePoint(text.substr(text.find(':') + 1)));
  return is_plane ? Wave(PlaneWave{point}) : Wave(PointSource{point});
}

absl::StatusOr<DataFlag> ParseData(const std::string& text) {
  const bool is_array = Extension(text) == ".npy";
  if (std::error_code error; is_array && std::filesystem::exists(text, error))
    return DataFlag{"", ArrayPath{text}};
  CLIENT_ASSIGN_OR_RETURN(const auto parts, SplitGroup(text));
  const auto& [group, data] = parts;
  if (is_array) return DataFlag{group, ArrayPath{data}};
  if (IsTablePath(data)) return Refuse(data, "must be a formula, a wave or an .npy file");
  if (!absl::StartsWith(data, "point") && !absl::StartsWith(data, "plane"))
    return DataFlag{group, data};
  CLIENT_ASSIGN_OR_RETURN(const Wave wave, ParseWave(data));
  return DataFlag{group, wave};
}

absl::StatusOr<DataFlag> ParseVelocity(const std::string& text) {
  if (!IsTablePath(text)) return ParseData(text);
  CLIENT_ASSIGN_OR_RETURN(const auto parts, SplitGroupFromTable(text));
  return DataFlag{parts.first, TablePath{parts.second}};
}

absl::StatusOr<ImpedanceFlag> ParseImpedance(const std::string& text) {
  CLIENT_ASSIGN_OR_RETURN(const auto parts, SplitGroupFromTable(text));
  if (IsTablePath(parts.second)) return ImpedanceFlag{parts.first, TablePath{parts.second}};
  const absl::StatusOr<std::complex<double>> value = ParseWavenumber(parts.second);
  if (!value.ok())
    return Refuse(parts.second, "is not a number such as 2 or 1.5-3i, nor a .csv or .txt file");
  return ImpedanceFlag{parts.first, *value};
}

absl::StatusOr<PlotFlag> ParsePlot(const std::string& text) {
  PlotFlag plot = {PlotKind::kDefault, text};
  for (const auto& [prefix, kind] :
       {std::pair("surface:", PlotKind::kSurface), std::pair("polar:", PlotKind::kPolar),
        std::pair("sweep:", PlotKind::kSweep)}) {
    if (text.starts_with(prefix)) plot = {kind, text.substr(text.find(':') + 1)};
  }
  if (Extension(plot.path) == ".png" || Extension(plot.path) == ".svg") return plot;
  return Refuse(plot.path, "must end in .png or .svg");
}

std::string StringLiteral(const std::string& text) {
  return absl::StrCat("'", absl::CEscape(EscapeInvalidUtf8(text)), "'");
}

absl::StatusOr<std::string> ParseNames(const std::string& text) {
  std::vector<std::string> names = absl::StrSplit(text, ',');
  for (std::string& name : names) absl::StripAsciiWhitespace(&name);
  if (std::ranges::count(names, "") > 0) return Refuse(text, "has an empty name");
  std::ranges::transform(names, names.begin(), StringLiteral);
  return absl::StrCat("[", absl::StrJoin(names, ", "), "]");
}

std::string Extension(const std::string& path) {
  return absl::AsciiStrToLower(std::filesystem::path(path).extension().string());
}

}  // namespace h2bem::client
