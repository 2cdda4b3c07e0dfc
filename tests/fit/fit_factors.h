// Fits the factors of error_factors.h again, from the errors of assembled operators.
//
// The factors are fitted in turn, each with those before it at their new values. A factor is tried
// from 8 times its value in force down to an eighth, in steps of ∜2. It gets the largest value at
// which it adds no more than its aim to the error of any training case. Errors are taken to add in
// squares, and what is left at an eighth is put down to other causes. The aim is half the
// tolerance, or 1/√2 of that for a factor that governs only compression or only quadrature.

#ifndef TESTS_FIT_FIT_FACTORS_H_
#define TESTS_FIT_FIT_FACTORS_H_

#include <string>
#include <vector>

namespace h2bem {

struct RefittedFactor {
  std::string name;
  double in_force = 0;
  double refitted = 0;
  // The case that a larger value fails. If there is none, the value stays.
  std::string limiting_case;
};

// A training case's errors, over its tolerance.
struct CaseErrors {
  std::string name;
  double in_force = 0;
  double refitted = 0;
};

struct RefittedFactors {
  std::vector<RefittedFactor> factors;
  std::vector<CaseErrors> cases;
};

// The quick mode fits only the P0 layers' ε and errors of a pair, on one sphere and one cube.
RefittedFactors FitFactors(bool is_quick);

}  // namespace h2bem

#endif  // TESTS_FIT_FIT_FACTORS_H_
