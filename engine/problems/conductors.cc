#include "engine/problems/conductors.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/problems/contacts.h"
#include "engine/problems/groups.h"
#include "engine/problems/regions/media.h"

namespace h2bem {
namespace {

constexpr size_t kMostConductors = 10'000;

absl::Status CheckCount(size_t count) {
  if (count <= kMostConductors) return absl::OkStatus();
  return absl::InvalidArgumentError(absl::StrCat(
      "there are ", count, " conductors, but may be at most ", kMostConductors,
      ". If the mesh has fallen apart, mend it. Otherwise name groups as the conductors"));
}

// Clients split a list at its commas, which a name may have too. So neighbours are put together
// again where some of them name no group, but all of them together do.
std::vector<std::string> RejoinedAtCommas(const CheckedMesh& mesh,
                                          const std::vector<std::string>& words) {
  constexpr size_t kMostParts = 8;
  const auto has_comma = [](const MeshGroup& group) { return absl::StrContains(group.name, ','); };
  const auto is_group = [&](const std::string& word) { return HasGroup(mesh, word); };
  if (std::ranges::none_of(mesh.labels.groups, has_comma) || std::ranges::all_of(words, is_group))
    return words;
  absl::flat_hash_map<std::string, std::string> by_tight_name;
  const auto tight = [](const std::string& name) {
    return NormalizedName(absl::StrReplaceAll(name, {{" ", ""}}));
  };
  for (const MeshGroup& group : mesh.labels.groups) {
    if (has_comma(group)) by_tight_name.try_emplace(tight(group.name), group.name);
  }
  std::vector<std::string> names;
  for (auto first = words.begin(); first != words.end();) {
    auto last = first + std::min<int64_t>(kMostParts, words.end() - first);
    const auto find = [&] { return by_tight_name.find(tight(absl::StrJoin(first, last, ","))); };
    while (last > first + 1 &&
           (find() == by_tight_name.end() || std::all_of(first, last, is_group)))
      --last;
    names.push_back(last == first + 1 ? *first : find()->second);
    first = last;
  }
  return names;
}

// Conductors, with the one that each triangle belongs to.
struct Nets {
  std::vector<std::string> names;
  std::vector<int32_t> of_triangle;
};

// A word is a group's name if it can be, and otherwise "NAME=A+B" or "A+B".
absl::StatusOr<Nets> NamedNets(const Boundary& boundary, const std::vector<std::string>& words,
                               const std::string& field) {
  H2BEM_RETURN_IF_ERROR(CheckCount(words.size()));
  Nets nets = {RejoinedAtCommas(boundary.checked(), words), {}};
  std::vector<std::string> groups;
  std::vector<int32_t> net_of_group;
  for (int32_t net = 0; net < std::ssize(nets.names); ++net) {
    std::string& name = nets.names[net];
    std::vector<std::string> parts = {name};
    if (name.find_first_of("=+") != std::string::npos && !HasGroup(boundary.checked(), name)) {
      const size_t sign = name.find('=');
      const std::string sum = sign == std::string::npos ? name : name.substr(sign + 1);
      parts = {sum};
      if (!HasGroup(boundary.checked(), sum)) parts = absl::StrSplit(sum, '+');
      name = name.substr(0, sign);
    }
    if (name.empty() || std::ranges::count(parts, "") > 0)
      return FieldError(field, " has an empty name, but each must name a group");
    groups.insert(groups.end(), parts.begin(), parts.end());
    net_of_group.resize(groups.size(), net);
  }
  H2BEM_ASSIGN_OR_RETURN(nets.of_triangle, AssignGroups(boundary.checked(), groups, field));
  std::vector<bool> has_area(groups.size());
  for (size_t i = 0; i < boundary.areas().size(); ++i) {
    int32_t& owner = nets.of_triangle[i];
    if (boundary.areas()[i] == 0) owner = kNoGroup;
    if (owner == kNoGroup) continue;
    has_area[owner] = true;
    owner = net_of_group[owner];
  }
  if (const auto empty = std::ranges::find(has_area, false); empty != has_area.end())
    return FieldError(field, " names the group ", InQuotes(groups[empty - has_area.begin()]),
                      ", but that has no area");
  std::set<std::string> seen;
  for (const std::string& name : nets.names) {
    if (!seen.insert(name).second)
      return FieldError(field, " has the name ", InQuotes(name), " twice");
  }
  return nets;
}

// Numbers the sets from 0, in their order. A set of kNoGroup is none.
template <class NameOf>
Nets NetsOfSets(std::vector<int32_t> sets, const NameOf& name_of) {
  std::map<int32_t, int32_t> numbers;
  for (const int32_t set : sets) {
    if (set != kNoGroup) numbers.try_emplace(set);
  }
  Nets nets;
  for (auto& [set, number] : numbers) {
    number = static_cast<int32_t>(nets.names.size());
    nets.names.push_back(name_of(set, number));
  }
  for (int32_t& set : sets) set = set == kNoGroup ? kNoGroup : numbers[set];
  nets.of_triangle = std::move(sets);
  return nets;
}

// The parts that hang together through edges, among the triangles that are free.
Nets Components(const Boundary& boundary, const std::vector<bool>& is_free) {
  const std::vector<Triangle>& triangles = boundary.mesh().triangles;
  DisjointSets sets(triangles.size());
  const bool are_sheets = std::ssize(boundary.sheets()) <= boundary.checked().report.components &&
                          boundary.duplicates().empty() && std::ranges::count(is_free, false) == 0;
  if (are_sheets) {
    for (const Sheet& sheet : boundary.sheets()) {
      for (const int32_t triangle : sheet.triangles) sets.Join(sheet.triangles.front(), triangle);
    }
  } else {
    absl::flat_hash_map<std::pair<int32_t, int32_t>, int32_t> first_with;
    for (int32_t i = 0; i < std::ssize(triangles); ++i) {
      for (int corner = 0; corner < 3 && is_free[i]; ++corner) {
        const auto edge = std::minmax(triangles[i][corner], triangles[i][(corner + 1) % 3]);
        if (edge.first != edge.second) sets.Join(first_with.try_emplace(edge, i).first->second, i);
      }
    }
  }
  std::vector<int32_t> components = sets.FindAll();
  for (size_t i = 0; i < components.size(); ++i) {
    if (!is_free[i] || boundary.areas()[i] == 0) components[i] = kNoGroup;
  }
  return NetsOfSets(std::move(components),
                    [](int32_t /*set*/, int32_t number) { return absl::StrCat(number + 1); });
}

// The conductors that a file of FastCap names, among the triangles that are free.
Nets NetsOfFile(const Boundary& boundary, const std::vector<bool>& is_free) {
  const CheckedMesh& mesh = boundary.checked();
  std::vector<int32_t> groups(is_free.size(), kNoGroup);
  for (int32_t group = 0; group < mesh.labels.conductor_count; ++group) {
    for (const int32_t triangle : mesh.labels.groups[group].triangles) groups[triangle] = group;
  }
  for (auto i = static_cast<int32_t>(groups.size()); i-- > 0;)
    groups[i] = is_free[i] && boundary.areas()[i] > 0 ? groups[mesh.SourceTriangle(i)] : kNoGroup;
  return NetsOfSets(std::move(groups), [&](int32_t group, int32_t /*number*/) {
    return mesh.labels.groups[group].name;
  });
}

absl::StatusOr<Nets> DefaultNets(const Boundary& boundary, const CapacitanceProblem& problem,
                                 const Nets& floating) {
  const CheckedMesh& mesh = boundary.checked();
  std::vector<bool> is_of_medium(mesh.surface.triangles.size());
  for (size_t i = 0; i < problem.surroundings.media.size() && mesh.labels.panels.empty(); ++i) {
    const auto* group = std::get_if<std::string>(&problem.surroundings.media[i].where);
    if (group == nullptr) {
      return FieldError("problem.conductors",
                        " is empty, but is needed where a point names a medium: conductors cannot "
                        "be told from interfaces otherwise");
    }
    H2BEM_ASSIGN_OR_RETURN(
        const std::vector<int32_t> triangles,
        TrianglesOfGroup(mesh, *group, absl::StrCat("problem.media[", i, "].group")));
    for (const int32_t triangle : triangles) is_of_medium[triangle] = true;
  }
  std::vector<bool> is_free(boundary.areas().size());
  for (int32_t i = 0; i < std::ssize(is_free); ++i)
    is_free[i] = floating.of_triangle[i] == kNoGroup && !is_of_medium[mesh.SourceTriangle(i)];
  Nets nets =
      mesh.labels.panels.empty() ? Components(boundary, is_free) : NetsOfFile(boundary, is_free);
  if (nets.names.empty())
    return FieldError("problem.conductors",
                      " is empty, and all surfaces float or bound a medium: name a conductor");
  return nets;
}

absl::Status AddFloating(const Nets& floating, Conductors& conductors) {
  conductors.names.insert(conductors.names.end(), floating.names.begin(), floating.names.end());
  for (size_t i = 0; i < floating.of_triangle.size(); ++i) {
    if (floating.of_triangle[i] == kNoGroup) continue;
    int32_t& owner = conductors.of_triangle[i];
    if (owner != kNoGroup) {
      return FieldError("problem.floating", " names ",
                        InQuotes(floating.names[floating.of_triangle[i]]),
                        ", but that overlaps the conductor ", InQuotes(conductors.names[owner]),
                        ", which has a row");
    }
    owner = conductors.row_count + floating.of_triangle[i];
  }
  return absl::OkStatus();
}

absl::Status ChooseColumns(const CheckedMesh& mesh, const std::vector<std::string>& words,
                           Conductors& conductors) {
  H2BEM_RETURN_IF_ERROR(CheckCount(words.size()));
  std::map<std::string, int32_t> rows;
  for (int32_t row = 0; row < conductors.row_count && !words.empty(); ++row)
    rows.try_emplace(NormalizedName(conductors.names[row]), row);
  std::set<int32_t> seen;
  for (const std::string& name : RejoinedAtCommas(mesh, words)) {
    const auto found = rows.find(NormalizedName(name));
    if (found == rows.end()) {
      return FieldError("problem.columns", " names ", InQuotes(name),
                        ", but no conductor with a row has that name. The first is ",
                        InQuotes(conductors.names.front()));
    }
    if (!seen.insert(found->second).second)
      return FieldError("problem.columns", " names ", InQuotes(name), " twice");
    conductors.columns.push_back(found->second);
  }
  return absl::OkStatus();
}

absl::Status CheckElectric(const CapacitanceProblem& problem) {
  H2BEM_RETURN_IF_ERROR(CheckSurroundings(problem.surroundings));
  H2BEM_RETURN_IF_ERROR(CheckRange("problem.frequency", problem.hertz, 0.0, 1e18));
  for (size_t i = 0; i < problem.surroundings.media.size(); ++i) {
    const Medium& medium = problem.surroundings.media[i];
    if (!medium.sound_speed && !medium.density && medium.wavenumber.value_or(0) == 0.0) continue;
    return FieldError(absl::StrCat("problem.media[", i, "]"),
                      " has a speed of sound, a density or a wavenumber, but a capacitance takes "
                      "only a permittivity and a conductivity");
  }
  return absl::OkStatus();
}

}  // namespace

absl::StatusOr<Conductors> FindConductors(const Boundary& boundary,
                                          const CapacitanceProblem& problem) {
  H2BEM_RETURN_IF_ERROR(CheckElectric(problem));
  H2BEM_ASSIGN_OR_RETURN(const Nets floating,
                         NamedNets(boundary, problem.floating, "problem.floating"));
  H2BEM_ASSIGN_OR_RETURN(Nets nets,
                         problem.conductors.empty()
                             ? DefaultNets(boundary, problem, floating)
                             : NamedNets(boundary, problem.conductors, "problem.conductors"));
  Conductors conductors;
  conductors.row_count = static_cast<int32_t>(nets.names.size());
  conductors.names = std::move(nets.names);
  conductors.of_triangle = std::move(nets.of_triangle);
  conductors.surroundings = problem.surroundings;
  conductors.hertz = problem.hertz;
  H2BEM_RETURN_IF_ERROR(AddFloating(floating, conductors));
  H2BEM_RETURN_IF_ERROR(CheckCount(conductors.names.size()));
  H2BEM_RETURN_IF_ERROR(ChooseColumns(boundary.checked(), problem.columns, conductors));
  if (conductors.names.size() > 1) H2BEM_RETURN_IF_ERROR(CheckApart(boundary, conductors));
  conductors.covering =
      FindCovering(boundary.checked(), boundary.duplicates(), conductors.of_triangle);
  return conductors;
}

}  // namespace h2bem
