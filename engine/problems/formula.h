// Boundary data as a user types them: see docs/formulas.md.
//
// The parser is our own, since the libraries at hand read 0 < x < 1 as (0 < x) < 1.

#ifndef ENGINE_PROBLEMS_FORMULA_H_
#define ENGINE_PROBLEMS_FORMULA_H_

#include <complex>
#include <string>
#include <utility>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/base/vec3.h"
#include "engine/problems/formula_functions.h"

namespace h2bem {

// A function of a point x, y, z and its normal nx, ny, nz. It serves one thread.
class Formula {
 public:
  // A step computes its value from those of earlier steps.
  struct Step {
    std::complex<double> value = 0;             // Without a function, it is given.
    const FormulaFunction* function = nullptr;  // It takes the values of `first` and `second`.
    int first = 0;
    int second = 0;
    // It follows from an imaginary number. Otherwise sqrt(-1) is not finite, and so is noticed.
    bool is_complex = false;
  };

  // INVALID_ARGUMENT names `field`, and the place of the fault.
  static absl::StatusOr<Formula> Parse(const std::string& text, const std::string& field);

  // The result need not be finite.
  std::complex<double> operator()(const Vec3& position, const Vec3& normal);

 private:
  Formula(std::vector<Step> steps, int result) : steps_(std::move(steps)), result_(result) {}

  std::vector<Step> steps_;  // The first six are the variables.
  int result_;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_FORMULA_H_
