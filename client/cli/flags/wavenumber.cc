#include "client/cli/flags/wavenumber.h"

#include <charconv>
#include <cmath>
#include <optional>
#include <string_view>
#include <system_error>

#include "absl/strings/str_cat.h"
#include "client/cli/flags/refuse.h"
#include "client/results/results.h"

namespace h2bem::client {
namespace {

void SkipSpaces(std::string_view& rest) {
  while (rest.starts_with(' ')) rest.remove_prefix(1);
}

// Takes the next character if it is one of `choices`.
bool Take(std::string_view& rest, std::string_view choices) {
  SkipSpaces(rest);
  if (rest.find_first_of(choices) != 0) return false;
  rest.remove_prefix(1);
  SkipSpaces(rest);
  return true;
}

struct Term {
  double value = 1;
  bool has_sign = false;
  bool is_imaginary = false;
};

// A sign, a number and an imaginary unit. One of the last two must be there.
std::optional<Term> TakeTerm(std::string_view& rest) {
  Term term;
  const bool is_negative = Take(rest, "-");
  term.has_sign = is_negative || Take(rest, "+");
  const bool has_number = rest.find_first_of("0123456789.") == 0;
  if (has_number) {
    const auto [end, error] = std::from_chars(rest.begin(), rest.end(), term.value);
    if (error != std::errc()) return std::nullopt;
    rest.remove_prefix(end - rest.begin());
  }
  term.is_imaginary = Take(rest, "ijIJ");
  if (!has_number && !term.is_imaginary) return std::nullopt;
  if (is_negative) term.value = -term.value;
  return term;
}

std::optional<std::complex<double>> Parse(std::string_view rest) {
  if (rest.starts_with('(') && rest.ends_with(')')) rest = rest.substr(1, rest.size() - 2);
  const std::optional<Term> first = TakeTerm(rest);
  if (!first) return std::nullopt;
  if (rest.empty()) {
    return first->is_imaginary ? std::complex<double>(0, first->value) : first->value;
  }
  const std::optional<Term> second = TakeTerm(rest);
  if (!second || !rest.empty() || first->is_imaginary || !second->is_imaginary ||
      !second->has_sign) {
    return std::nullopt;
  }
  return std::complex<double>(first->value, second->value);
}

}  // namespace

absl::StatusOr<std::complex<double>> ParseWavenumber(const std::string& text) {
  if (const std::optional<std::complex<double>> value = Parse(text)) return *value;
  return Refuse(text, "is not a finite number such as 3, 2.5+1i or 2i");
}

std::string FormatWavenumber(std::complex<double> wavenumber) {
  if (wavenumber.imag() == 0) return NumberText(wavenumber.real());
  return absl::StrCat(NumberText(wavenumber.real()), wavenumber.imag() < 0 ? "-" : "+",
                      NumberText(std::abs(wavenumber.imag())), "i");
}

}  // namespace h2bem::client
