#ifndef ENGINE_PROBLEMS_FREQUENCY_TABLE_H_
#define ENGINE_PROBLEMS_FREQUENCY_TABLE_H_

#include <string>
#include <vector>

#include "absl/status/status.h"
#include "engine/linalg/multi_vector.h"

namespace h2bem {

// A number that is linear in the frequency between those listed.
struct FrequencyTable {
  // INVALID_ARGUMENT names `field` if the table is malformed, or does not reach this frequency.
  absl::Status Check(double hertz, const std::string& field) const;
  // The frequency must have passed Check.
  Scalar At(double hertz) const;

  std::vector<double> frequencies;
  std::vector<Scalar> values;
};

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_FREQUENCY_TABLE_H_
