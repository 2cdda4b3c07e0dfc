#include "engine/problems/groups.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "absl/strings/ascii.h"
#include "absl/strings/escaping.h"
#include "absl/strings/str_cat.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"

namespace h2bem {
namespace {

absl::Status UnknownGroup(const std::vector<MeshGroup>& groups, const std::string& name,
                          const std::string& field) {
  constexpr size_t kMostListed = 20;
  std::string known = groups.empty() ? "no groups" : "only ";
  for (size_t i = 0; i < std::min(groups.size(), kMostListed); ++i) {
    absl::StrAppend(&known, i == 0 ? "" : ", ", InQuotes(groups[i].name));
  }
  if (groups.size() > kMostListed)
    absl::StrAppend(&known, " and ", groups.size() - kMostListed, " more");
  return FieldError(field, " names the group ", InQuotes(name), ", but the mesh has ", known);
}

// A file may give several groups one name.
std::vector<const MeshGroup*> FindGroups(const std::vector<MeshGroup>& groups,
                                         const std::string& name) {
  std::vector<const MeshGroup*> found;
  const auto search = [&](const auto& matches) {
    if (!found.empty()) return;
    for (const MeshGroup& group : groups) {
      if (matches(group)) found.push_back(&group);
    }
  };
  const std::string normal = NormalizedName(name);
  search([&](const MeshGroup& group) { return group.name == name; });
  search([&](const MeshGroup& group) { return absl::StrCat(group.number) == name; });
  search([&](const MeshGroup& group) { return NormalizedName(group.name) == normal; });
  return found;
}

}  // namespace

std::string InQuotes(const std::string& text) {
  constexpr size_t kLongest = 100;
  size_t end = std::min(text.size(), kLongest);
  while (end > 0 && end < text.size() && (text[end] & 0xC0) == 0x80) --end;
  return absl::StrCat("\"", absl::Utf8SafeCHexEscape(text.substr(0, end)),
                      end < text.size() ? "...\"" : "\"");
}

std::string NormalizedName(const std::string& text) {
  if (std::ranges::all_of(text, absl::ascii_isascii)) return text;
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> normal(
      utf8proc_NFKC(reinterpret_cast<const utf8proc_uint8_t*>(text.c_str())), &std::free);
  return normal == nullptr ? text : reinterpret_cast<const char*>(normal.get());
}

bool HasGroup(const CheckedMesh& mesh, const std::string& name) {
  return !FindGroups(mesh.labels.groups, name).empty();
}

absl::StatusOr<std::vector<int32_t>> TrianglesOfGroup(const CheckedMesh& mesh,
                                                      const std::string& name,
                                                      const std::string& field) {
  const std::vector<const MeshGroup*> groups = FindGroups(mesh.labels.groups, name);
  if (groups.empty()) return UnknownGroup(mesh.labels.groups, name, field);
  std::vector<int32_t> triangles;
  for (const MeshGroup* group : groups)
    triangles.insert(triangles.end(), group->triangles.begin(), group->triangles.end());
  return triangles;
}

absl::StatusOr<std::vector<int32_t>> AssignGroups(const CheckedMesh& mesh,
                                                  std::span<const std::string> names,
                                                  const std::string& field) {
  if (std::ranges::count(names, "") > 1) {
    return FieldError(field, " has two entries for the whole surface, but may have only one");
  }
  std::vector<int32_t> owners(mesh.surface.triangles.size(), kNoGroup);
  int32_t rest = kNoGroup;
  for (int32_t index = 0; index < std::ssize(names); ++index) {
    if (names[index].empty()) {
      rest = index;
      continue;
    }
    H2BEM_ASSIGN_OR_RETURN(const std::vector<int32_t> triangles,
                           TrianglesOfGroup(mesh, names[index], field));
    for (const int32_t triangle : triangles) {
      if (owners[triangle] != kNoGroup && owners[triangle] != index) {
        return FieldError(field, " names the groups ", InQuotes(names[owners[triangle]]), " and ",
                          InQuotes(names[index]), ", but both have triangle ", triangle,
                          " (counting from 0): they must not overlap");
      }
      owners[triangle] = index;
    }
  }
  std::ranges::replace(owners, kNoGroup, rest);
  for (auto piece = static_cast<int32_t>(owners.size());
       piece < std::ssize(mesh.conforming().triangles); ++piece) {
    owners.push_back(owners[mesh.SourceTriangle(piece)]);
  }
  return owners;
}

}  // namespace h2bem
