#include "client/results/frequency_columns.h"

#include <algorithm>
#include <cstdint>
#include <initializer_list>
#include <map>
#include <numbers>
#include <string>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/strip.h"
#include "client/base/status_macros.h"

namespace h2bem::client {
namespace {

enum class ColumnRole : std::uint8_t {
  kFrequency,
  kReal,
  kImaginary,
  kMagnitude,
  kPhase,
  kUnnamed
};

// A column's title, as words of lower-case letters.
class ColumnTitle {
 public:
  explicit ColumnTitle(absl::string_view text) : text_(text) {
    const std::string plain = absl::StrReplaceAll(text, {{"°", " deg "},
                                                         {"µ", "u"},
                                                         {"μ", "u"},
                                                         {"φ", " phi "},
                                                         {"ϕ", " phi "},
                                                         {"θ", " phi "},
                                                         {"ω", " omega "},
                                                         {"Ω", " ohm "},
                                                         {"α", " alpha "},
                                                         {"²", "^2"}});
    lower_ = absl::AsciiStrToLower(plain);
    words_.emplace_back();
    for (const char c : lower_) {
      if (absl::ascii_isalpha(c)) {
        words_.back() += c;
      } else if (!words_.back().empty()) {
        words_.emplace_back();
      }
    }
  }

  // A pattern that ends in * stands for every word that begins so.
  bool Has(std::initializer_list<absl::string_view> patterns) const {
    return std::ranges::any_of(patterns, [&](absl::string_view pattern) {
      const bool is_prefix = absl::ConsumeSuffix(&pattern, "*");
      return std::ranges::any_of(words_, [&](const std::string& word) {
        return is_prefix ? absl::StartsWith(word, pattern) : word == pattern;
      });
    });
  }

  ColumnRole Role() const {
    if (Has({"freq*", "hz", "khz", "mhz", "ghz", "hertz", "omega"})) return ColumnRole::kFrequency;
    if (Has({"im", "imag*", "imz", "imv", "zim*", "vim*", "reactance"}))
      return ColumnRole::kImaginary;
    if (Has({"re", "real*", "rez", "rev", "zre*", "vre*", "resistance"})) return ColumnRole::kReal;
    if (Has({"pha*", "phi", "phs", "angle", "ang", "arg*", "deg*", "rad", "radian*"}))
      return ColumnRole::kPhase;
    if (Has({"mag*", "abs", "absolute", "amp*", "modul*", "betrag"}) ||
        std::ranges::count(text_, '|') == 2)
      return ColumnRole::kMagnitude;
    return words_.front() == "f" ? ColumnRole::kFrequency : ColumnRole::kUnnamed;
  }

  absl::StatusOr<double> Hertz() const {
    if (Has({"omega", "angular", "rad", "rpm"}) || absl::StrContains(text_, "mHz"))
      return Refuse("must be in Hz, kHz, MHz or GHz");
    if (Has({"ghz"})) return 1e9;
    if (Has({"mhz"})) return 1e6;
    return Has({"khz"}) ? 1e3 : 1;
  }

  absl::StatusOr<double> Radians() const {
    if (Has({"deg*"})) return std::numbers::pi / 180;
    if (Has({"rad", "radian*"})) return 1.0;
    return Refuse("is a phase without a unit: add (deg) or (rad) to its title");
  }

  // The factor that makes the values those that a problem takes.
  absl::StatusOr<double> ValueScale(Tabulated what) const {
    if (Has({"db*", "spl", "level"})) return Refuse("is a level: convert it from decibels");
    if (what == Tabulated::kImpedance) {
      if (Has({"absor*", "alpha", "admit*", "refl*"})) return Refuse("is not an impedance");
      if (Has({"rayl*", "pa", "pas", "kg", "ns", "ohm*"}))
        return Refuse("has a unit: divide the impedance by the medium's ρc");
      return 1.0;
    }
    if (Has({"displ*", "excursion", "accel*"}) || absl::StrContains(lower_, "s^2") ||
        absl::StrContains(lower_, "/s2"))
      return Refuse("is not a velocity");
    if (Has({"rms"})) return Refuse("is an rms value: multiply it by √2 for the amplitude");
    for (const auto& [unit, metres] : {std::pair("cm", 1e-2), std::pair("mm", 1e-3),
                                       std::pair("um", 1e-6), std::pair("nm", 1e-9)}) {
      if (!Has({unit})) continue;
      if (Has({"s", "sec"})) return metres;
      return Refuse("is not a velocity");
    }
    if (absl::StrContains(lower_, "in/s") || Has({"ft", "ips"})) return Refuse("must be in m/s");
    return 1.0;
  }

  absl::Status Refuse(absl::string_view cause) const {
    return absl::InvalidArgumentError(
        absl::StrCat("the column '", text_.substr(0, 40), "' ", cause));
  }

 private:
  std::string text_;
  std::string lower_;
  std::vector<std::string> words_;
};

// The columns that have each role.
using ColumnsByRole = std::map<ColumnRole, std::vector<size_t>>;

ColumnsByRole SortByRole(const Cells& titles) {
  using enum ColumnRole;
  ColumnsByRole columns;
  for (size_t i = 0; i < titles.size(); ++i) {
    // pandas writes an index without a title before the other columns.
    if (i > 0 || !titles[i].empty()) columns[ColumnTitle(titles[i]).Role()].push_back(i);
  }
  // A title such as "Z" stands for the part that the other titles leave over.
  if (columns[kReal].empty() && columns[kMagnitude].empty() && columns[kUnnamed].size() == 1)
    columns[columns[kPhase].empty() ? kReal : kMagnitude].swap(columns[kUnnamed]);
  return columns;
}

}  // namespace

bool MentionsFrequency(absl::string_view text) {
  const ColumnTitle title(text);
  return title.Role() == ColumnRole::kFrequency || title.Has({"f"});
}

bool HintsAtOtherColumns(absl::string_view text, Tabulated what) {
  const ColumnTitle title(text);
  return title.Has({"mag", "magn", "magnitude", "abs", "phase", "phi", "deg*", "rad", "radian*"}) ||
         title.Hertz().value_or(0) != 1 || title.ValueScale(what).value_or(0) != 1;
}

absl::StatusOr<FrequencyColumns> FindFrequencyColumns(const Cells& titles, Tabulated what) {
  using enum ColumnRole;
  ColumnsByRole by_role = SortByRole(titles);
  const auto count = [&](ColumnRole role) { return by_role[role].size(); };
  FrequencyColumns columns;
  columns.is_polar = count(kReal) == 0 || (count(kImaginary) == 0 && count(kPhase) > 0);
  const ColumnRole first = columns.is_polar ? kMagnitude : kReal;
  const ColumnRole second = columns.is_polar ? kPhase : kImaginary;
  // Any further column may be the second part under a title that is not known here.
  const bool is_complete =
      count(second) == 1 || (titles.size() == 2 + static_cast<size_t>(titles.front().empty()));
  if (count(kFrequency) != 1 || count(first) != 1 || !is_complete) {
    return absl::InvalidArgumentError(
        "the header must name the frequency, and then the real and the imaginary part or the "
        "magnitude and the phase, each once");
  }
  const auto title = [&](ColumnRole role) { return ColumnTitle(titles[by_role[role].front()]); };
  columns.frequency.index = by_role[kFrequency].front();
  CLIENT_ASSIGN_OR_RETURN(columns.frequency.scale, title(kFrequency).Hertz());
  columns.first.index = by_role[first].front();
  CLIENT_ASSIGN_OR_RETURN(columns.first.scale, title(first).ValueScale(what));
  if (count(second) == 0) {
    if (columns.is_polar && what == Tabulated::kImpedance)
      return title(first).Refuse("is a magnitude, and an impedance needs its phase too");
    return columns;
  }
  CLIENT_ASSIGN_OR_RETURN(const double scale, columns.is_polar ? title(second).Radians()
                                                               : title(second).ValueScale(what));
  if (!columns.is_polar && scale != columns.first.scale)
    return title(second).Refuse("must name the same unit as the real part");
  columns.second = {by_role[second].front(), scale};
  return columns;
}

}  // namespace h2bem::client
