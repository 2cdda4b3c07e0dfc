#ifndef ENGINE_PROBLEMS_CONDUCTORS_H_
#define ENGINE_PROBLEMS_CONDUCTORS_H_

#include <cstdint>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/regions/covering.h"
#include "engine/problems/boundary.h"
#include "engine/problems/problem.h"

namespace h2bem {

struct Conductors {
  int64_t column_count() const { return columns.empty() ? row_count : std::ssize(columns); }
  int32_t ConductorOfColumn(int64_t column) const {
    return columns.empty() ? static_cast<int32_t>(column) : columns[column];
  }

  std::vector<std::string> names;
  int32_t row_count = 0;             // The conductors after these float.
  std::vector<int32_t> columns;      // It is empty if each row has one.
  std::vector<int32_t> of_triangle;  // It is kNoGroup for one that is no conductor's.
  Covering covering;
  Surroundings surroundings;
  double hertz = 0;
};

// INVALID_ARGUMENT for a bad field, and for conductors that touch.
absl::StatusOr<Conductors> FindConductors(const Boundary& boundary,
                                          const CapacitanceProblem& problem);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_CONDUCTORS_H_
