#include "engine/problems/conductors.h"

#include <algorithm>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "absl/strings/match.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_join.h"
#include "absl/strings/str_replace.h"
#include "engine/base/field_error.h"
#include "engine/base/status_macros.h"
#include "engine/mesh/box_tree.h"
#include "engine/mesh/disjoint_sets.h"
#include "engine/mesh/distance.h"
#include "engine/mesh/triangle_measures.h"
#include "engine/mesh/wording.h"
#include "engine/problems/groups.h"
#include "engine/problems/validate.h"

namespace h2bem {
namespace {

constexpr size_t kMostConductors = 500;
// Of the smaller triangle's longest edge. A gap that narrow is a contact that was rounded.
constexpr double kContact = 1e-6;

// Joined through their edges, and numbered by their first triangles.
Conductors Components(const Boundary& boundary) {
  const std::vector<Triangle>& triangles = boundary.mesh().triangles;
  DisjointSets sets(triangles.size());
  for (const Sheet& sheet : boundary.sheets()) {
    for (const int32_t triangle : sheet.triangles) sets.Join(sheet.triangles.front(), triangle);
  }
  if (std::ssize(boundary.sheets()) > boundary.checked().report.components) {
    absl::flat_hash_map<std::pair<int32_t, int32_t>, int32_t> first_with;
    for (int32_t i = 0; i < std::ssize(triangles); ++i) {
      for (int corner = 0; corner < 3; ++corner) {
        const auto edge = std::minmax(triangles[i][corner], triangles[i][(corner + 1) % 3]);
        sets.Join(first_with.try_emplace(edge, i).first->second, i);
      }
    }
  }
  Conductors conductors = {{}, std::vector<int32_t>(triangles.size(), kNoGroup)};
  std::vector<int32_t> of_set = conductors.of_triangle;
  for (int32_t i = 0; i < std::ssize(triangles); ++i) {
    if (boundary.areas()[i] == 0) continue;
    int32_t& number = of_set[sets.Find(i)];
    if (number == kNoGroup) {
      number = static_cast<int32_t>(conductors.names.size());
      conductors.names.push_back(absl::StrCat(number + 1));
    }
    conductors.of_triangle[i] = number;
  }
  return conductors;
}

// Clients split a list at its commas, which a name may have too. So neighbours are put together
// again where some of them name no group, but all of them together do.
std::vector<std::string> RejoinedAtCommas(const CheckedMesh& mesh,
                                          const std::vector<std::string>& words) {
  constexpr size_t kMostParts = 8;
  const auto is_group = [&](const std::string& word) { return HasGroup(mesh, word); };
  if (words.size() > kMostParts * kMostConductors || std::ranges::all_of(words, is_group))
    return words;
  absl::flat_hash_map<std::string, std::string> by_tight_name;
  const auto tight = [](const std::string& name) {
    return NormalizedName(absl::StrReplaceAll(name, {{" ", ""}}));
  };
  for (const MeshGroup& group : mesh.labels.groups) {
    if (absl::StrContains(group.name, ','))
      by_tight_name.try_emplace(tight(group.name), group.name);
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

absl::StatusOr<Conductors> Groups(const Boundary& boundary, const std::vector<std::string>& words) {
  const std::vector<std::string> names = RejoinedAtCommas(boundary.checked(), words);
  if (std::ranges::count(names, "") > 0) {
    return FieldError("problem.conductors", " has an empty name, but each must name a group");
  }
  Conductors conductors = {names, {}};
  H2BEM_ASSIGN_OR_RETURN(conductors.of_triangle,
                         AssignGroups(boundary.checked(), names, "problem.conductors"));
  std::vector<bool> has_area(names.size());
  for (size_t i = 0; i < boundary.areas().size(); ++i) {
    if (boundary.areas()[i] == 0) conductors.of_triangle[i] = kNoGroup;
    if (conductors.of_triangle[i] != kNoGroup) has_area[conductors.of_triangle[i]] = true;
  }
  const auto empty = std::ranges::find(has_area, false);
  if (empty == has_area.end()) return conductors;
  return FieldError("problem.conductors", " names the group ",
                    InQuotes(names[empty - has_area.begin()]), ", but that has no area");
}

absl::Status CheckApart(const Boundary& boundary, const Conductors& conductors) {
  const SurfaceMesh& mesh = boundary.mesh();
  const std::vector<int32_t>& owners = conductors.of_triangle;
  std::vector<BoxTree::Item> items;
  for (int64_t i = 0; i < std::ssize(owners); ++i) {
    if (owners[i] == kNoGroup) continue;
    Box box;
    for (const Vec3& corner : CornersOf(mesh, i)) box.Include(corner);
    items.push_back({box.Enlarged(kContact * box.diameter()), i});
  }
  const BoxTree tree(std::move(items));
  const auto touch = [&](const BoxTree::Item& a, const BoxTree::Item& b) {
    return owners[a.index] < owners[b.index] && Overlap(a.box, b.box) &&
           Distance(CornersOf(mesh, a.index), CornersOf(mesh, b.index)) <=
               kContact * std::min(LongestEdge(mesh, a.index), LongestEdge(mesh, b.index));
  };
  absl::Status status;
  for (int64_t leaf = 0; leaf < tree.leaf_count() && status.ok(); ++leaf) {
    tree.ForEachNearLeaf(leaf, [&](int64_t near) {
      for (const BoxTree::Item& a : tree.leaf(leaf)) {
        const auto b = std::ranges::find_if(tree.leaf(near),
                                            [&](const auto& other) { return touch(a, other); });
        if (b == tree.leaf(near).end()) continue;
        status = absl::InvalidArgumentError(
            absl::StrCat("the conductors ", InQuotes(conductors.names[owners[a.index]]), " and ",
                         InQuotes(conductors.names[owners[b->index]]),
                         " touch, so their capacitance is infinite: see ",
                         PlaceText(boundary.Place(static_cast<int32_t>(a.index))),
                         ". Part them, or make them one group"));
        return false;
      }
      return true;
    });
  }
  return status;
}

}  // namespace

absl::StatusOr<Conductors> FindConductors(const Boundary& boundary,
                                          const CapacitanceProblem& problem) {
  H2BEM_RETURN_IF_ERROR(
      CheckPositive("problem.relative_permittivity", problem.relative_permittivity));
  H2BEM_RETURN_IF_ERROR(CheckNoDuplicates(boundary.checked().report));
  H2BEM_ASSIGN_OR_RETURN(Conductors conductors, problem.conductors.empty()
                                                    ? Components(boundary)
                                                    : Groups(boundary, problem.conductors));
  if (conductors.names.size() > kMostConductors) {
    return absl::InvalidArgumentError(absl::StrCat(
        "there are ", conductors.names.size(), " conductors, but may be at most ", kMostConductors,
        ". If the mesh has fallen apart, mend it. Otherwise name groups as the conductors"));
  }
  if (conductors.names.size() > 1) H2BEM_RETURN_IF_ERROR(CheckApart(boundary, conductors));
  conductors.relative_permittivity = problem.relative_permittivity;
  return conductors;
}

}  // namespace h2bem
