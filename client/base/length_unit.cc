#include "client/base/length_unit.h"

#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/str_replace.h"

namespace h2bem::client {

std::optional<double> MetresPer(const std::string& unit) {
  constexpr double kInch = 0.0254;
  constexpr std::pair<const char*, double> kUnits[] = {
      {"km", 1e3},          {"kilometre", 1e3},   {"m", 1},
      {"metre", 1},         {"dm", 0.1},          {"decimetre", 0.1},
      {"cm", 0.01},         {"centimetre", 0.01}, {"mm", 1e-3},
      {"millimetre", 1e-3}, {"um", 1e-6},         {"micrometre", 1e-6},
      {"micron", 1e-6},     {"nm", 1e-9},         {"nanometre", 1e-9},
      {"angstrom", 1e-10},  {"ft", 0.3048},       {"foot", 0.3048},
      {"feet", 0.3048},     {"in", kInch},        {"inch", kInch},
      {"inches", kInch},    {"mil", 2.54e-5},     {"thou", 2.54e-5}};
  // The micro sign and the Greek mu look the same.
  const std::string word =
      absl::StrReplaceAll(absl::AsciiStrToLower(absl::StripAsciiWhitespace(unit)),
                          {{"\u00b5", "u"}, {"\u03bc", "u"}, {"meter", "metre"}});
  for (const auto& [name, metres] : kUnits) {
    // A symbol has no plural: "ms" is no length.
    if (word == name || (word.size() > 3 && word == std::string(name) + "s")) return metres;
  }
  return std::nullopt;
}

}  // namespace h2bem::client
