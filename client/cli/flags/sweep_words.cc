#include "client/cli/flags/sweep_words.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "absl/strings/strip.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/sweep_ranges.h"
#include "client/cli/flags/wavenumber.h"

namespace h2bem::client {
namespace {

using Words = std::vector<std::string>;
using ParseNumber = absl::StatusOr<std::complex<double>> (*)(const std::string&);

// Rounds to 15 digits, so that 0.1:0.3:0.1 ends on 0.3, and 1.1kHz is 1100.
double Rounded(double value) {
  double rounded = value;
  return absl::SimpleAtod(absl::StrFormat("%.15g", value), &rounded) ? rounded : value;
}

size_t LeadingDigits(absl::string_view word) {
  return std::min(word.find_first_not_of("0123456789"), word.size());
}

// Splits a word into its number and the size of its unit in hertz, which is 0 without a unit.
std::pair<std::string, double> SplitUnit(const std::string& word) {
  const absl::string_view text = absl::StripAsciiWhitespace(word);
  constexpr std::pair<absl::string_view, double> kUnits[] = {
      {"kHz", 1e3}, {"MHz", 1e6}, {"GHz", 1e9}, {"Hz", 1}, {"k", 1e3}};
  for (const auto& [unit, hertz] : kUnits) {
    if (!absl::EndsWithIgnoreCase(text, unit)) continue;
    const size_t end = text.size() - unit.size();
    // A small m is milli.
    if (text[end] != 'm') return {std::string(text.substr(0, end)), hertz};
  }
  return {word, 0};
}

absl::StatusOr<std::complex<double>> ParseFrequency(const std::string& word) {
  const auto [number, hertz] = SplitUnit(word);
  const absl::StatusOr<std::complex<double>> value = ParseWavenumber(number);
  if (value.ok() && value->imag() == 0 && std::isfinite(value->real() * std::max(hertz, 1.0)))
    return hertz > 1 ? Rounded(value->real() * hertz) : value->real();
  return Refuse(word,
                "is not a list of frequencies in hertz, such as 500 or 2kHz or 100,200,400 or "
                "100:1000:50");
}

constexpr int kMostSteps = 10'000;

// `spacing` begins with "log" or ends with "oct".
absl::StatusOr<std::vector<double>> GrowingRange(const std::string& text, double first, double last,
                                                 absl::string_view spacing) {
  if (first <= 0 || last <= first) return Refuse(text, "must have 0 < FIRST < LAST");
  if (absl::ConsumePrefix(&spacing, "log")) {
    if (int count = 0; absl::SimpleAtoi(spacing, &count) && count >= 2 && count <= kMostSteps)
      return LogarithmicRange(first, last, count);
    return Refuse(
        text, absl::StrCat("must have from 2 to ", kMostSteps, " values, as in 100:10000:log50"));
  }
  constexpr int kMostBands = 96;
  int bands = 1;
  absl::ConsumeSuffix(&spacing, "oct");
  if (!spacing.empty() && spacing != "1" &&
      !(absl::ConsumePrefix(&spacing, "1/") && absl::SimpleAtoi(spacing, &bands) && bands >= 1 &&
        bands <= kMostBands)) {
    return Refuse(text, absl::StrCat("must end in oct, or in a fraction from 1/2oct to 1/",
                                     kMostBands, "oct"));
  }
  std::vector<double> centres = OctaveBands(first, last, bands);
  if (!centres.empty() && centres.size() <= kMostSteps) return centres;
  return Refuse(text, absl::StrCat("must span from 1 to ", kMostSteps, " bands"));
}

absl::Status AddGrowingRange(const std::string& text, const Words& words, ParseNumber parse,
                             SweepValues<std::complex<double>>& sweep) {
  const auto first = parse(words[0]);
  const auto last = parse(words[1]);
  if (!first.ok() || !last.ok() || first->imag() != 0 || last->imag() != 0)
    return Refuse(text, "is not a range between two real numbers");
  CLIENT_ASSIGN_OR_RETURN(const std::vector<double> values,
                          GrowingRange(text, first->real(), last->real(), words[2]));
  for (const double value : values) sweep.values.emplace_back(Rounded(value));
  return absl::OkStatus();
}

absl::Status AddRange(const std::string& text, ParseNumber parse,
                      SweepValues<std::complex<double>>& sweep) {
  const Words words = absl::StrSplit(text, ':');
  if (words.size() == 3 && (words[2].starts_with("log") || words[2].ends_with("oct")))
    return AddGrowingRange(text, words, parse, sweep);
  std::array<double, 3> numbers = {};
  for (size_t i = 0; i < numbers.size(); ++i) {
    const auto number = parse(words.size() == numbers.size() ? words[i] : "");
    if (!number.ok() || number->imag() != 0) {
      return Refuse(text,
                    "is not a range FIRST:LAST:STEP, nor one like 20:20k:log50 or 20:20k:1/3oct");
    }
    numbers[i] = number->real();
  }
  const auto [first, last, step] = numbers;
  const double steps = std::floor((last - first) / step + 1e-9);
  if (!(steps >= 0 && steps < kMostSteps)) {
    return Refuse(text, absl::StrCat("must reach LAST from FIRST in at most ", kMostSteps,
                                     " values: a range is FIRST:LAST:STEP"));
  }
  if (steps == 0) {
    sweep.doubts.push_back(
        absl::StrCat("The range ", text,
                     " has only one value, since a range is FIRST:LAST:STEP. For "
                     "steps of ",
                     words[1], ", give ", words[0], ":", words[2], ":", words[1], "."));
  }
  for (int i = 0; i <= steps; ++i) sweep.values.emplace_back(Rounded(first + i * step));
  return absl::OkStatus();
}

// Looks for commas that may separate thousands. Nobody lists "000" or "050" after "1", but "1,500"
// may be meant either way.
absl::Status CheckThousands(const std::string& text, const Words& words, Words& doubts) {
  for (size_t i = 1; i < words.size(); ++i) {
    if (LeadingDigits(words[i]) == 3 && words[i].starts_with('0') &&
        !words[i - 1].starts_with('0')) {
      return Refuse(
          text,
          "seems to have a comma as a separator of thousands, but a comma parts the values "
          "of a list: leave it out");
    }
  }
  const auto has_digits = [&](size_t i, size_t least, size_t most) {
    return LeadingDigits(words[i]) >= least && LeadingDigits(words[i]) <= most;
  };
  int first = 0;
  if (words.size() == 2 && has_digits(0, 1, 2) && has_digits(1, 3, 3) &&
      absl::SimpleAtoi(words[0], &first) && first > 0 && first < 20) {
    doubts.push_back(
        absl::StrCat(text, " is a list of two values. For one, give ", words[0], words[1], "."));
  }
  return absl::OkStatus();
}

absl::StatusOr<SweepValues<std::complex<double>>> ParseList(const std::string& text,
                                                            ParseNumber parse) {
  const Words words = absl::StrSplit(text, ',');
  SweepValues<std::complex<double>> sweep;
  CLIENT_RETURN_IF_ERROR(CheckThousands(text, words, sweep.doubts));
  for (const std::string& word : words) {
    if (absl::StrContains(word, ':')) {
      CLIENT_RETURN_IF_ERROR(AddRange(word, parse, sweep));
    } else {
      CLIENT_ASSIGN_OR_RETURN(sweep.values.emplace_back(), parse(word));
    }
  }
  return sweep;
}

// In "1,2,4kHz" the unit seems to serve all three, and in "500,1kHz" the last alone.
absl::Status CheckSharedUnit(const std::string& text) {
  const Words words = absl::StrSplit(text, absl::ByAnyChar(",:"));
  const auto [last, hertz] = SplitUnit(words.back());
  double limit = 0;
  if (hertz <= 1 || !absl::SimpleAtod(last, &limit)) return absl::OkStatus();
  const auto is_small = [&](const std::string& word) {
    double value = 0;
    return absl::SimpleAtod(word, &value) && value > 0 && value < std::min(10 * limit, 20.0);
  };
  if (std::none_of(words.begin(), words.end() - 1, is_small)) return absl::OkStatus();
  return Refuse(text, "has a unit only at its end: give each number its own, as in 1kHz,2kHz");
}

}  // namespace

absl::StatusOr<SweepValues<std::complex<double>>> ParseWavenumbers(const std::string& text) {
  return ParseList(text, ParseWavenumber);
}

absl::StatusOr<SweepValues<double>> ParseFrequencies(const std::string& text) {
  CLIENT_ASSIGN_OR_RETURN(auto numbers, ParseList(text, ParseFrequency));
  CLIENT_RETURN_IF_ERROR(CheckSharedUnit(text));
  SweepValues<double> sweep = {{}, std::move(numbers.doubts)};
  for (const std::complex<double> number : numbers.values) {
    if (number.real() < 0)
      return Refuse(text, "is not a list of frequencies: none may be negative");
    sweep.values.push_back(number.real());
  }
  // Much of Europe writes a thousand as 1.000.
  const size_t point = LeadingDigits(text);
  if (point > 0 && point <= 2 && text[0] != '0' && text.size() == point + 4 && text[point] == '.' &&
      text.ends_with("00")) {
    sweep.doubts.push_back(
        absl::StrCat(text, " is ", sweep.values.front(), " Hz, since a point marks the decimals."));
  }
  return sweep;
}

absl::StatusOr<double> ParseOneFrequency(const std::string& text) {
  CLIENT_ASSIGN_OR_RETURN(const SweepValues<double> sweep, ParseFrequencies(text));
  if (text.find_first_of(",:") != std::string::npos) return Refuse(text, "must be one frequency");
  return sweep.values.front();
}

}  // namespace h2bem::client
