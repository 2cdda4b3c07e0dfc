// Fits the tables of rule_fits.h again. Each random pair gives the b or the C with which the model
// of rule_choice.h equals a rule's measured error, and the fit is the 99th percentile of those.

#ifndef TESTS_FIT_FIT_RULES_H_
#define TESTS_FIT_FIT_RULES_H_

#include <string>
#include <vector>

#include "engine/quadrature/rules/rule_fits.h"

namespace h2bem {

struct RefittedRow {
  std::string name;
  LevelFit in_force;
  LevelFit refitted;
};

// Returns b, and C for each adjacency, for each of the four tables.
std::vector<RefittedRow> FitRules(bool is_quick, unsigned seed);

}  // namespace h2bem

#endif  // TESTS_FIT_FIT_RULES_H_
