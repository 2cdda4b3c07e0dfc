#include "engine/problems/formula_functions.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>

namespace h2bem {
namespace {

using enum FormulaFunction::Arity;
using Complex = std::complex<double>;

// One generic lambda serves both kinds of number.
template <class Function>
constexpr FormulaFunction OfOne(std::string_view name, Function /*function*/) {
  return {name, kOne, [](double a, double /*unused*/) -> double { return Function()(a); },
          [](Complex a, Complex /*unused*/) -> Complex { return Function()(a); },
          std::is_same_v<decltype(Function()(Complex())), double>};
}

template <class Function>
constexpr FormulaFunction OfTwo(std::string_view name, Function /*function*/,
                                FormulaFunction::Arity arity = kTwo) {
  return {name, arity, [](double a, double b) -> double { return Function()(a, b); },
          [](Complex a, Complex b) -> Complex { return Function()(a, b); },
          std::is_same_v<decltype(Function()(Complex(), Complex())), double>};
}

constexpr double Truth(bool holds) { return holds ? 1 : 0; }

double Conjugate(double a) { return a; }
Complex Conjugate(Complex a) { return std::conj(a); }

// A negated number has the imaginary part -0, which would put it below the branch cuts.
double AboveTheCut(double a) { return a; }
Complex AboveTheCut(Complex a) { return {a.real(), a.imag() + 0.0}; }

constexpr FormulaFunction kOperators[] = {
    OfTwo("+", [](auto a, auto b) { return a + b; }),
    OfTwo("-", [](auto a, auto b) { return a - b; }),
    OfTwo("*", [](auto a, auto b) { return a * b; }),
    OfTwo("/", [](auto a, auto b) { return a / b; }),
    OfTwo("^", [](auto a, auto b) { return b == 2.0 ? a * a : std::pow(AboveTheCut(a), b); }),
    OfOne("unary -", [](auto a) { return -a; }),
    OfTwo("==", [](auto a, auto b) { return Truth(a == b); }),
    OfTwo("!=", [](auto a, auto b) { return Truth(a != b); }),
    {"<", kTwo, [](double a, double b) { return Truth(a < b); }},
    {"<=", kTwo, [](double a, double b) { return Truth(a <= b); }},
    {">", kTwo, [](double a, double b) { return Truth(a > b); }},
    {">=", kTwo, [](double a, double b) { return Truth(a >= b); }},
    OfTwo("&&", [](auto a, auto b) { return Truth(a != 0.0 && b != 0.0); }),
    OfTwo("||", [](auto a, auto b) { return Truth(a != 0.0 || b != 0.0); }),
    OfOne("!", [](auto a) { return Truth(a == 0.0); }),
    OfTwo("?", [](auto a, auto b) { return a != 0.0 ? b : 0.0; }),
    OfTwo(":", [](auto a, auto b) { return a == 0.0 ? b : 0.0; }),
};

constexpr FormulaFunction kFunctions[] = {
    OfOne("sin", [](auto a) { return std::sin(a); }),
    OfOne("cos", [](auto a) { return std::cos(a); }),
    OfOne("tan", [](auto a) { return std::tan(a); }),
    OfOne("asin", [](auto a) { return std::asin(a); }),
    OfOne("acos", [](auto a) { return std::acos(a); }),
    OfOne("atan", [](auto a) { return std::atan(a); }),
    {"atan2", kTwo, [](double a, double b) { return std::atan2(a, b); }},
    OfOne("sinh", [](auto a) { return std::sinh(a); }),
    OfOne("cosh", [](auto a) { return std::cosh(a); }),
    OfOne("tanh", [](auto a) { return std::tanh(a); }),
    OfOne("asinh", [](auto a) { return std::asinh(a); }),
    OfOne("acosh", [](auto a) { return std::acosh(a); }),
    OfOne("atanh", [](auto a) { return std::atanh(a); }),
    OfOne("exp", [](auto a) { return std::exp(a); }),
    OfOne("log", [](auto a) { return std::log(AboveTheCut(a)); }),
    OfOne("ln", [](auto a) { return std::log(AboveTheCut(a)); }),
    OfOne("log2", [](auto a) { return std::log(AboveTheCut(a)) / std::numbers::ln2; }),
    OfOne("log10", [](auto a) { return std::log10(AboveTheCut(a)); }),
    OfOne("sqrt", [](auto a) { return std::sqrt(AboveTheCut(a)); }),
    OfTwo("pow", [](auto a, auto b) { return std::pow(AboveTheCut(a), b); }),
    {"hypot", kAny, [](double a, double b) { return std::hypot(a, b); }},
    OfOne("abs", [](auto a) { return std::abs(a); }),
    OfOne("arg", [](auto a) { return std::arg(AboveTheCut(a)); }),
    OfOne("real", [](auto a) { return std::real(a); }),
    OfOne("imag", [](auto a) { return std::imag(a); }),
    OfOne("conj", [](auto a) { return Conjugate(a); }),
    {"sign", kOne, [](double a, double /*unused*/) { return Truth(a > 0) - Truth(a < 0); }},
    {"floor", kOne, [](double a, double /*unused*/) { return std::floor(a); }},
    {"ceil", kOne, [](double a, double /*unused*/) { return std::ceil(a); }},
    {"round", kOne, [](double a, double /*unused*/) { return std::round(a); }},
    {"rint", kOne, [](double a, double /*unused*/) { return std::floor(a + 0.5); }},
    {"mod", kTwo, [](double a, double b) { return a - b * std::floor(a / b); }},
    {"erf", kOne, [](double a, double /*unused*/) { return std::erf(a); }},
    {"min", kAny, [](double a, double b) { return std::min(a, b); }},
    {"max", kAny, [](double a, double b) { return std::max(a, b); }},
    OfTwo(
        "sum", [](auto a, auto b) { return a + b; }, kAny),
    // The parser divides by their number.
    OfTwo(
        "avg", [](auto a, auto b) { return a + b; }, kAny),
};

}  // namespace

const FormulaFunction* FindFormulaFunction(std::string_view name) {
  using Table = std::span<const FormulaFunction>;
  for (const Table table : {Table(kOperators), Table(kFunctions)}) {
    const auto found = std::ranges::find(table, name, &FormulaFunction::name);
    if (found != table.end()) return &*found;
  }
  return nullptr;
}

std::optional<std::complex<double>> FindFormulaConstant(std::string_view name) {
  if (name == "pi" || name == "_pi") return std::numbers::pi;
  if (name == "e" || name == "_e") return std::numbers::e;
  if (name == "i" || name == "j") return Complex(0, 1);
  return std::nullopt;
}

std::string ListFormulaFunctions() {
  std::string list;
  for (const FormulaFunction& function : kFunctions)
    (list += list.empty() ? "" : ", ") += function.name;
  return list;
}

}  // namespace h2bem
