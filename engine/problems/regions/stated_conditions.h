#ifndef ENGINE_PROBLEMS_REGIONS_STATED_CONDITIONS_H_
#define ENGINE_PROBLEMS_REGIONS_STATED_CONDITIONS_H_

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/problems/groups.h"
#include "engine/problems/problem.h"

namespace h2bem {

// The conditions that a problem's data and walls state, in any of its loads.
struct StatedConditions {
  struct Group {
    std::string name;
    Condition condition;
  };

  std::optional<Condition> At(int32_t triangle) const {
    return owners[triangle] == kNoGroup ? std::nullopt
                                        : std::optional(groups[owners[triangle]].condition);
  }

  std::vector<Group> groups;
  std::vector<int32_t>
      owners;  // For each triangle, the last of those groups that has it, or kNoGroup.
  std::optional<Condition> everywhere;
};

// INVALID_ARGUMENT for a place that gets both conditions.
absl::StatusOr<StatedConditions> FindStatedConditions(const Boundary& boundary,
                                                      const Problem& problem);

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_REGIONS_STATED_CONDITIONS_H_
