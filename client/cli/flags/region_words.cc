#include "client/cli/flags/region_words.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_split.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/solve_words.h"
#include "client/cli/flags/wavenumber.h"
#include "client/results/points_file.h"
#include "client/results/results.h"

namespace h2bem::client {
namespace {

absl::StatusOr<std::string> ParseRealField(const std::string& text) {
  const absl::StatusOr<std::complex<double>> value = ParseWavenumber(text);
  if (!value.ok() || value->imag() != 0) return Refuse(text, "is not a real number");
  return NumberText(value->real());
}

struct MediumKey {
  absl::string_view key;
  const char* field;
  absl::StatusOr<std::string> (*parse)(const std::string&);
};

constexpr auto kMediumKeys =
    std::to_array<MediumKey>({{"permittivity", "relative_permittivity", ParseComplexField},
                              {"conductivity", "conductivity", ParseRealField},
                              {"sound-speed", "sound_speed", ParseComplexField},
                              {"density", "density", ParseComplexField},
                              {"wavenumber", "wavenumber", ParseComplexField}});

// Reads AXIS=POSITION:KIND. What follows the position must be one of `endings`, each of which says
// whether the plane is odd.
absl::StatusOr<std::string> ParseMirror(const std::string& text,
                                        const std::vector<std::pair<std::string, bool>>& endings,
                                        const char* advice) {
  const std::string lower = absl::AsciiStrToLower(text);
  const size_t colon = std::min(lower.find(':'), lower.size());
  const auto ending =
      std::ranges::find(endings, lower.substr(colon), &std::pair<std::string, bool>::first);
  if (colon < 3 || lower.find_first_of("xyz") != 0 || lower[1] != '=' || ending == endings.end())
    return Refuse(text, advice);
  CLIENT_ASSIGN_OR_RETURN(const std::string position, ParseRealField(text.substr(2, colon - 2)));
  return absl::StrCat("{ axis: AXIS_", absl::AsciiStrToUpper(text.substr(0, 1)),
                      " position: ", position, ending->second ? " odd: true }" : " }");
}

}  // namespace

std::optional<Point> PointOfMedium(const std::string& text) {
  const absl::StatusOr<Point> point = ParsePoint(text.substr(0, text.rfind(':')));
  return point.ok() ? std::optional(*point) : std::nullopt;
}

absl::StatusOr<std::string> ParseMedium(const std::string& text) {
  // A group's name may have colons, and no key or value does.
  const size_t colon = text.rfind(':');
  if (colon == 0 || colon == std::string::npos) {
    return Refuse(
        text, "is not WHERE:KEY=VALUE,..., such as 0,0,1:permittivity=4 or lens:sound-speed=900");
  }
  std::string message;
  if (const std::optional<Point> point = PointOfMedium(text)) {
    const auto [x, y, z] = *point;
    message = absl::StrCat("{ point { x: ", NumberText(x), " y: ", NumberText(y),
                           " z: ", NumberText(z), " }");
  } else {
    message = "{ group: " + StringLiteral(text.substr(0, colon));
  }
  std::set<std::string> given;
  const std::vector<std::string> settings = absl::StrSplit(text.substr(colon + 1), ',');
  for (const std::string& setting : settings) {
    const size_t equals = setting.find('=');
    if (equals == std::string::npos)
      return Refuse(setting, "is not KEY=VALUE, such as permittivity=4.4");
    std::string key = setting.substr(0, equals);
    absl::StripAsciiWhitespace(&key);
    const auto* known = std::ranges::find(kMediumKeys, absl::string_view(key), &MediumKey::key);
    if (known == kMediumKeys.end()) {
      return Refuse(
          key, "is unknown; use permittivity, conductivity, sound-speed, density or wavenumber");
    }
    if (!given.insert(key).second) return Refuse(text, absl::StrCat("gives ", key, " twice"));
    CLIENT_ASSIGN_OR_RETURN(const std::string value, known->parse(setting.substr(equals + 1)));
    absl::StrAppend(&message, " ", known->field, ": ", value);
  }
  return message + " }";
}

absl::StatusOr<std::string> ParseSymmetry(const std::string& text) {
  return ParseMirror(text, {{"", false}, {":even", false}, {":odd", true}},
                     "is not a plane such as x=0, y=0.5:even or z=0:odd");
}

absl::StatusOr<std::string> ParseHalfSpace(const std::string& text) {
  return ParseMirror(text, {{":rigid", false}, {":soft", true}, {":ground", true}},
                     "is not a plane with its kind, such as z=0:rigid, z=0:soft or z=0:ground");
}

absl::StatusOr<std::complex<double>> ParseComplex(const std::string& text) {
  absl::StatusOr<std::complex<double>> value = ParseWavenumber(text);
  if (!value.ok()) return Refuse(text, "is not a number such as 4 or 4+0.1i");
  return value;
}

absl::StatusOr<std::string> ParseComplexField(const std::string& text) {
  CLIENT_ASSIGN_OR_RETURN(const std::complex<double> value, ParseComplex(text));
  return absl::StrCat("{ real: ", NumberText(value.real()),
                      " imaginary: ", NumberText(value.imag()), " }");
}

}  // namespace h2bem::client
