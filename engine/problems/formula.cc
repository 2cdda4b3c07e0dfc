#include "engine/problems/formula.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "absl/strings/ascii.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/problems/groups.h"

namespace h2bem {
namespace {

constexpr std::array<std::string_view, 6> kVariables = {"x", "y", "z", "nx", "ny", "nz"};

bool IsInName(char c) { return absl::ascii_isalnum(c) || c == '_'; }

// Parses by recursive descent, from the operators that bind least. Each function reads a part of
// the formula, and returns the step that has its value.
class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text), steps_(kVariables.size()) {}

  absl::StatusOr<int> Whole() {
    H2BEM_ASSIGN_OR_RETURN(const int result, Choice());
    if (Take({","})) return Fault("It is a list: decimals take a point, and not a comma");
    if (Take({"="})) return Fault("It assigns with =, where == would compare");
    if (rest_.empty()) return result;
    const bool is_factor = IsInName(rest_.front()) || rest_.front() == '(';
    return Expected(is_factor ? "an operator such as *" : "an operator or the end");
  }

  std::vector<Formula::Step> TakeSteps() && { return std::move(steps_); }

 private:
  using Part = absl::StatusOr<int> (Parser::*)();

  static absl::Status Fault(const std::string& cause) { return absl::InvalidArgumentError(cause); }

  absl::Status Expected(const char* what) const {
    return Fault(
        absl::StrCat("It needs ", what, " ",
                     rest_.empty() ? "at its end" : "before " + InQuotes(std::string(rest_))));
  }

  // Reads the first of `symbols` that comes next, if any does.
  std::optional<std::string_view> Take(std::initializer_list<std::string_view> symbols) {
    while (!rest_.empty() && absl::ascii_isspace(rest_.front())) rest_.remove_prefix(1);
    for (const std::string_view symbol : symbols) {
      if (!rest_.starts_with(symbol)) continue;
      rest_.remove_prefix(symbol.size());
      return symbol;
    }
    return std::nullopt;
  }

  int Constant(std::complex<double> value, bool is_complex = false) {
    steps_.push_back({.value = value, .is_complex = is_complex});
    return static_cast<int>(steps_.size()) - 1;
  }

  absl::StatusOr<int> Apply(std::string_view name, int first, int second) {
    const FormulaFunction* function = FindFormulaFunction(name);
    const bool takes_complex = steps_[first].is_complex || steps_[second].is_complex;
    if (takes_complex && function->of_complex == nullptr) {
      return Fault(
          absl::StrCat(std::string(name), " takes real numbers only: use real, imag or abs"));
    }
    steps_.push_back({0, function, first, second, takes_complex && !function->is_always_real});
    return static_cast<int>(steps_.size()) - 1;
  }

  // Reads a part within another. The depth is limited, so that the stack stays small.
  absl::StatusOr<int> Nested(Part part) {
    constexpr int kDeepest = 200;
    if (depth_ == kDeepest) return Fault(absl::StrCat("It is nested over ", kDeepest, " deep"));
    ++depth_;
    absl::StatusOr<int> step = (this->*part)();
    --depth_;
    return step;
  }

  absl::StatusOr<int> FromTheLeft(std::initializer_list<std::string_view> symbols, Part operand) {
    H2BEM_ASSIGN_OR_RETURN(int left, (this->*operand)());
    while (const std::optional<std::string_view> symbol = Take(symbols)) {
      H2BEM_ASSIGN_OR_RETURN(const int right, (this->*operand)());
      H2BEM_ASSIGN_OR_RETURN(left, Apply(*symbol, left, right));
    }
    return left;
  }

  absl::StatusOr<int> Choice() {
    H2BEM_ASSIGN_OR_RETURN(const int condition, FromTheLeft({"||"}, &Parser::Conjunction));
    if (!Take({"?"})) return condition;
    H2BEM_ASSIGN_OR_RETURN(int yes, Nested(&Parser::Choice));
    if (!Take({":"})) return Expected("the : of a ? b : c");
    H2BEM_ASSIGN_OR_RETURN(int no, Nested(&Parser::Choice));
    H2BEM_ASSIGN_OR_RETURN(yes, Apply("?", condition, yes));
    H2BEM_ASSIGN_OR_RETURN(no, Apply(":", condition, no));
    return Apply("+", yes, no);
  }

  absl::StatusOr<int> Conjunction() { return FromTheLeft({"&&"}, &Parser::Comparisons); }

  // a < b < c stands for a < b && b < c.
  absl::StatusOr<int> Comparisons() {
    H2BEM_ASSIGN_OR_RETURN(int left, Sum());
    std::optional<int> all;
    bool was_equality = false;
    while (const auto symbol = Take({"<=", ">=", "==", "!=", "<", ">"})) {
      const bool is_equality = *symbol == "==" || *symbol == "!=";
      if (all && is_equality != was_equality)
        return Fault("It chains == or != with < or >, which needs brackets");
      was_equality = is_equality;
      H2BEM_ASSIGN_OR_RETURN(const int right, Sum());
      H2BEM_ASSIGN_OR_RETURN(int holds, Apply(*symbol, std::exchange(left, right), right));
      if (all) {
        H2BEM_ASSIGN_OR_RETURN(holds, Apply("&&", *all, holds));
      }
      all = holds;
    }
    return all.value_or(left);
  }

  absl::StatusOr<int> Sum() { return FromTheLeft({"+", "-"}, &Parser::Product); }
  absl::StatusOr<int> Product() { return FromTheLeft({"*", "/"}, &Parser::Signed); }

  // -x^2 is -(x^2), and x^y^z is x^(y^z).
  absl::StatusOr<int> Signed() {
    if (const std::optional<std::string_view> sign = Take({"+", "-", "!"})) {
      H2BEM_ASSIGN_OR_RETURN(const int operand, Nested(&Parser::Signed));
      if (*sign == "+") return operand;
      return Apply(*sign == "-" ? "unary -" : "!", operand, operand);
    }
    H2BEM_ASSIGN_OR_RETURN(const int base, Value());
    if (!Take({"^"})) return base;
    H2BEM_ASSIGN_OR_RETURN(const int exponent, Nested(&Parser::Signed));
    return Apply("^", base, exponent);
  }

  absl::StatusOr<int> Value() {
    if (Take({"("})) {
      H2BEM_ASSIGN_OR_RETURN(const int inner, Nested(&Parser::Choice));
      if (!Take({")"})) return Expected("a closing bracket");
      return inner;
    }
    if (rest_.find_first_of("0123456789.") == 0) return Number();
    const std::string name(rest_.begin(), std::ranges::find_if_not(rest_, IsInName));
    if (name.empty()) return Expected("a number, a name or a bracket");
    rest_.remove_prefix(name.size());
    if (const auto* variable = std::ranges::find(kVariables, name); variable != kVariables.end())
      return static_cast<int>(variable - kVariables.begin());
    if (const auto constant = FindFormulaConstant(name))
      return Constant(*constant, constant->imag() != 0);
    if (const FormulaFunction* function = FindFormulaFunction(name)) return Call(*function);
    return Fault(absl::StrCat(
        "The name ", InQuotes(name), " is unknown. The ",
        Take({"("}) ? "functions are " + ListFormulaFunctions() : "constants are pi, e and i"));
  }

  absl::StatusOr<int> Number() {
    double value = 0;
    const auto [end, error] = std::from_chars(rest_.begin(), rest_.end(), value);
    if (error != std::errc()) return Expected("a finite number");
    rest_.remove_prefix(end - rest_.begin());
    const bool is_imaginary =
        rest_.find_first_of("ij") == 0 && (rest_.size() == 1 || !IsInName(rest_[1]));
    if (!is_imaginary) return Constant(value);
    rest_.remove_prefix(1);
    return Constant({0, value}, true);
  }

  absl::StatusOr<int> Call(const FormulaFunction& function) {
    if (!Take({"("})) return Expected("the bracket of a function's arguments");
    H2BEM_ASSIGN_OR_RETURN(int result, Nested(&Parser::Choice));
    int count = 1;
    for (; Take({","}); ++count) {
      H2BEM_ASSIGN_OR_RETURN(const int next, Nested(&Parser::Choice));
      H2BEM_ASSIGN_OR_RETURN(result, Apply(function.name, result, next));
    }
    if (!Take({")"})) return Expected("a closing bracket");
    const bool takes_one = function.arity == FormulaFunction::kOne;
    if (function.arity != FormulaFunction::kAny && count != (takes_one ? 1 : 2)) {
      return Fault(absl::StrCat(std::string(function.name), " takes ",
                                takes_one ? "one argument" : "two arguments", ", and not ", count));
    }
    if (function.name == "avg") return Apply("/", result, Constant(count));
    if (function.name == "hypot" && count == 1) return Apply("abs", result, result);
    return takes_one ? Apply(function.name, result, result) : result;
  }

  std::string_view rest_;
  std::vector<Formula::Step> steps_;
  int depth_ = 0;
};

}  // namespace

absl::StatusOr<Formula> Formula::Parse(const std::string& text, const std::string& field) {
  // Python's power and NumPy's names, and what comes with text that is copied from a page.
  const std::string plain = absl::StrReplaceAll(absl::AsciiStrToLower(text), {{"**", "^"},
                                                                              {"arcsin", "asin"},
                                                                              {"arccos", "acos"},
                                                                              {"arctan", "atan"},
                                                                              {"\u2212", "-"},
                                                                              {"\u00d7", "*"},
                                                                              {"\u00b7", "*"},
                                                                              {"\u03c0", "pi"},
                                                                              {"\u00a0", " "}});
  Parser parser(plain);
  const absl::StatusOr<int> result = parser.Whole();
  if (result.ok()) return Formula(std::move(parser).TakeSteps(), *result);
  return FieldError(field, " is ", InQuotes(text),
                    ", but must be a formula in x, y, z, nx, ny and nz. ",
                    result.status().message());
}

std::complex<double> Formula::operator()(const Vec3& position, const Vec3& normal) {
  for (int axis = 0; axis < 3; ++axis) {
    steps_[axis].value = position[axis];
    steps_[3 + axis].value = normal[axis];
  }
  for (Step& step : steps_) {
    if (step.function == nullptr) continue;
    const Step& first = steps_[step.first];
    const Step& second = steps_[step.second];
    step.value = first.is_complex || second.is_complex
                     ? step.function->of_complex(first.value, second.value)
                     : step.function->of_reals(first.value.real(), second.value.real());
  }
  return steps_[result_].value;
}

}  // namespace h2bem
