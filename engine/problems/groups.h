// From the names of groups to triangles.

#ifndef ENGINE_PROBLEMS_GROUPS_H_
#define ENGINE_PROBLEMS_GROUPS_H_

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "engine/mesh/check/check.h"

namespace h2bem {

inline constexpr int32_t kNoGroup = -1;

// A user's text, made fit for a message.
std::string InQuotes(const std::string& text);

// The same for all the ways in which Unicode can spell a text, such as é, or e and an accent.
std::string NormalizedName(const std::string& text);

// Whether the name or the number is that of a group.
bool HasGroup(const CheckedMesh& mesh, const std::string& name);

// The triangles of the user's file that a group has. INVALID_ARGUMENT names `field` if there is no
// such group.
absl::StatusOr<std::vector<int32_t>> TrianglesOfGroup(const CheckedMesh& mesh,
                                                      const std::string& name,
                                                      const std::string& field);

// For each triangle of the conforming mesh, the index of the name whose group has it. A name may be
// in any Unicode form, or be a group's number. An empty one takes the triangles that are left, and
// otherwise those get kNoGroup. INVALID_ARGUMENT names `field` for an unknown group, or for a
// triangle that two names claim.
absl::StatusOr<std::vector<int32_t>> AssignGroups(const CheckedMesh& mesh,
                                                  std::span<const std::string> names,
                                                  const std::string& field);

// The same for things that have a member `group`.
template <class Item>
absl::StatusOr<std::vector<int32_t>> AssignItems(const CheckedMesh& mesh,
                                                 const std::vector<Item>& items,
                                                 const std::string& field) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.group);
  return AssignGroups(mesh, names, field);
}

}  // namespace h2bem

#endif  // ENGINE_PROBLEMS_GROUPS_H_
