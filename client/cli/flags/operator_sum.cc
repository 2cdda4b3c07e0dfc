#include "client/cli/flags/operator_sum.h"

#include <complex>
#include <regex>
#include <utility>

#include "absl/strings/str_cat.h"
#include "client/base/status_macros.h"
#include "client/cli/flags/refuse.h"
#include "client/cli/flags/wavenumber.h"
#include "client/cli/flags/words.h"

namespace h2bem::client {

absl::StatusOr<std::vector<OperatorTerm>> ParseOperatorSum(const std::string& text) {
  // A hyphen belongs to a name before "layer" and after "adjoint". Otherwise it is a minus sign.
  const std::regex term(
      R"( *([-+]?) *(?:(\([^()]*\)|[0-9.]+(?:[eE][-+]?[0-9]+)?[ijIJ]?|[ijIJ]) *\* *)?)"
      R"(((?:adjoint-)?[A-Za-z_]+(?:-layer)?) *)");
  constexpr size_t kLongest = 1000;  // The matcher recurses for each character.
  std::vector<OperatorTerm> terms;
  std::smatch match;
  auto next = text.begin();
  while (text.size() <= kLongest &&
         std::regex_search(next, text.end(), match, term, std::regex_constants::match_continuous) &&
         (terms.empty() || match.length(1) > 0)) {
    CLIENT_ASSIGN_OR_RETURN(const OperatorKind kind, ParseOperatorKind(match[3]));
    CLIENT_ASSIGN_OR_RETURN(const std::complex<double> weight,
                            ParseWavenumber(match[2].matched ? match.str(2) : "1"));
    terms.push_back({kind, match[1] == "-" ? std::complex<double>() - weight : weight});
    next = match[0].second;
  }
  if (!terms.empty() && next == text.end()) return terms;
  return Refuse(text,
                "is neither an operator such as single-layer, nor a sum such as "
                "0.5*mass+double-layer-3i*single-layer");
}

void SetOperator(std::vector<OperatorTerm> terms, OperatorSpec& spec) {
  const bool is_sum = terms.size() != 1 || terms.front().weight != 1.0;
  spec.kind = is_sum ? OperatorKind::kSum : terms.front().kind;
  spec.terms = is_sum ? std::move(terms) : std::vector<OperatorTerm>();
}

std::string FormatOperator(const OperatorSpec& spec) {
  if (spec.kind != OperatorKind::kSum) return Name(spec.kind);
  std::string text;
  for (const auto& [kind, weight] : spec.terms) {
    const bool is_negative = weight.real() < 0 || (weight.real() == 0 && weight.imag() < 0);
    const std::complex<double> size = is_negative ? -weight : weight;
    if (is_negative || !text.empty()) text += is_negative ? "-" : "+";
    if (size.real() == 0) {
      absl::StrAppend(&text, FormatWavenumber(size.imag()), "i*");
    } else if (size.imag() != 0) {
      absl::StrAppend(&text, "(", FormatWavenumber(size), ")*");
    } else if (size != 1.0) {
      absl::StrAppend(&text, FormatWavenumber(size), "*");
    }
    text += Name(kind);
  }
  return text;
}

}  // namespace h2bem::client
