#include "engine/problems/regions/stated_conditions.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"

namespace h2bem {

absl::StatusOr<StatedConditions> FindStatedConditions(const Boundary& boundary,
                                                      const Problem& problem) {
  const CheckedMesh& mesh = boundary.checked();
  StatedConditions stated = {
      {}, std::vector<int32_t>(mesh.surface.triangles.size(), kNoGroup), std::nullopt};
  std::set<std::pair<std::string, Condition>> seen;
  const auto state = [&](const std::string& group, Condition condition,
                         const std::string& field) -> absl::Status {
    constexpr const char* kRule =
        " has both Dirichlet data and a normal derivative, a velocity or an impedance, but may "
        "have only one kind";
    if (!seen.insert({group, condition}).second) return absl::OkStatus();
    if (group.empty()) {
      if (std::exchange(stated.everywhere, condition).value_or(condition) == condition)
        return absl::OkStatus();
      return FieldError(field, ": the whole surface", kRule);
    }
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> triangles,
                           TrianglesOfGroup(mesh, group, field));
    for (const int32_t triangle : triangles) {
      if (stated.At(triangle).value_or(condition) == condition) continue;
      return FieldError(field, ": the group ", InQuotes(group), kRule, ". See ",
                        PlaceText(boundary.Place(triangle)));
    }
    for (const int32_t triangle : triangles)
      stated.owners[triangle] = static_cast<int32_t>(stated.groups.size());
    stated.groups.push_back({group, condition});
    return absl::OkStatus();
  };
  for (size_t load = 0; load < problem.loads.size(); ++load) {
    for (const BoundaryData& data : problem.loads[load].data)
      H2BEM_RETURN_IF_ERROR(state(data.group, problem.ConditionOf(data),
                                  absl::StrCat("problem.loads[", load, "].data")));
  }
  for (const auto& wall : problem.walls) {
    for (const std::string& group : wall->groups())
      H2BEM_RETURN_IF_ERROR(state(group, Condition::kNeumann, wall->field()));
  }
  for (auto piece = static_cast<int32_t>(stated.owners.size());
       piece < std::ssize(boundary.areas()); ++piece)
    stated.owners.push_back(stated.owners[mesh.SourceTriangle(piece)]);
  return stated;
}

}  // namespace h2bem
