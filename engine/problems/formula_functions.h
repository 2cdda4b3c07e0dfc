// The operators, functions and constants of a formula.

#ifndef ENGINE_PROBLEMS_FORMULA_FUNCTIONS_H_
#define ENGINE_PROBLEMS_FORMULA_FUNCTIONS_H_

#include <complex>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace h2bem {

struct FormulaFunction {
  enum Arity : std::uint8_t {
    kOne,  // It ignores its second argument.
    kTwo,
    kAny,  // One or more, taken two at a time.
  };

  std::string_view name;
  Arity arity;
  double (*of_reals)(double, double);
  // Null if it takes real numbers only.
  std::complex<double> (*of_complex)(std::complex<double>, std::complex<double>) = nullptr;
  bool is_always_real = false;
};

// Null if there is none. An operator's name is its symbol. "a ? b" is b if a is not 0, and
// "a : b" is b if a is 0. Both are 0 otherwise, even if b is not finite.
const FormulaFunction* FindFormulaFunction(std::string_view name);

std::optional<std::complex<double>> FindFormulaConstant(std::string_view name);

// The names that a user can call, for a message.
std::string ListFormulaFunctions();

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_FORMULA_FUNCTIONS_H_
