#ifndef CLIENT_BASE_SELECT_STEPS_H_
#define CLIENT_BASE_SELECT_STEPS_H_

#include <cstddef>
#include <span>
#include <vector>

#include "client/base/problem.h"

namespace h2bem::client {

// The same problem at some of its wavenumbers or frequencies, given by their positions.
inline ProblemSpec SelectSteps(ProblemSpec spec, std::span<const size_t> steps) {
  // Having both is an error, which the server must get to see.
  if (spec.wavenumbers.empty() == spec.frequencies.empty()) return spec;
  spec.part_of_sweep = spec.part_of_sweep || spec.step_count() > 1;
  const auto select = [steps]<class Value>(std::vector<Value>& values) {
    if (values.empty()) return;
    std::vector<Value> chosen;
    for (const size_t step : steps) chosen.push_back(values[step]);
    values.swap(chosen);
  };
  select(spec.wavenumbers);
  select(spec.frequencies);
  return spec;
}

}  // namespace h2bem::client

#endif  // CLIENT_BASE_SELECT_STEPS_H_
