#include "client/cli/report/digits.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_format.h"

namespace h2bem::client {
namespace {

int MeaningfulDigits(double value, double error, int most) {
  constexpr double kFewest = 2;
  if (!(error > 0) || !std::isfinite(value)) return most;
  const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(error)) + 1;
  return static_cast<int>(std::clamp<double>(digits, kFewest, most));
}

}  // namespace

std::string ScientificDigits(double value, double error) {
  return absl::StrFormat("%.*e", MeaningfulDigits(value, error, 6) - 1, value);
}

std::string PlainDigits(double value, double error) {
  if (!(error > 0)) return absl::StrFormat("%.4g", value);
  // Trailing zeros count among the digits.
  std::string text = absl::StrFormat("%#.*g", MeaningfulDigits(value, error, 4), value);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace h2bem::client
