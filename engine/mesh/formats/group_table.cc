#include "engine/mesh/formats/group_table.h"

#include <algorithm>
#include <limits>
#include <tuple>

#include "absl/container/flat_hash_set.h"
#include "engine/mesh/formats/encoding.h"

namespace h2bem {

size_t GroupTable::Named(std::string_view name) {
  const auto [entry, is_new] = named_.try_emplace(std::string(name), entries_.size());
  if (is_new) entries_.push_back({{PrintableName(name), std::ssize(named_), {}}});
  return entry->second;
}

size_t GroupTable::Numbered(int64_t number, int64_t dimension) {
  const auto [entry, is_new] = numbered_.try_emplace({number, dimension}, entries_.size());
  if (is_new) entries_.push_back({{std::to_string(number), number, {}}, dimension});
  return entry->second;
}

size_t GroupTable::Secondary(std::string_view kind, std::string_view name) {
  const auto [entry, is_new] = secondary_.try_emplace(std::string(name), entries_.size());
  if (is_new) {
    entries_.emplace_back().needs_number = true;
    SetSecondaryName(entry->second, kind, name);
  }
  return entry->second;
}

void GroupTable::SetName(size_t group, std::string_view name) {
  if (!name.empty()) entries_[group].group.name = PrintableName(name);
}

void GroupTable::SetSecondaryName(size_t group, std::string_view kind, std::string_view name) {
  entries_[group].secondary_kind = kind;
  entries_[group].secondary_name = PrintableName(name);
}

void GroupTable::CollectTriangles(std::vector<std::pair<size_t, int32_t>> sources) {
  if (!std::ranges::is_sorted(sources)) std::ranges::sort(sources);
  if (!std::ranges::is_sorted(members_)) std::ranges::sort(members_);
  members_.erase(std::ranges::unique(members_).begin(), members_.end());
  size_t first = 0;
  for (const auto& [element, group] : members_) {
    while (first < sources.size() && sources[first].first < element) ++first;
    for (size_t i = first; i < sources.size() && sources[i].first == element; ++i) {
      entries_[group].group.triangles.push_back(sources[i].second);
    }
  }
  for (Entry& entry : entries_) {
    std::vector<int32_t>& triangles = entry.group.triangles;
    if (!std::ranges::is_sorted(triangles)) std::ranges::sort(triangles);
    triangles.erase(std::ranges::unique(triangles).begin(), triangles.end());
  }
}

void GroupTable::GiveNumbers(int64_t highest) {
  std::ranges::stable_sort(entries_, {}, [](const Entry& entry) {
    return std::tuple(entry.needs_number, entry.group.number, entry.dimension);
  });
  absl::flat_hash_set<int64_t> taken;
  for (Entry& entry : entries_) {
    MeshGroup& group = entry.group;
    if (!entry.needs_number && taken.insert(group.number).second) continue;
    const bool has_name = !entry.needs_number && group.name != std::to_string(group.number);
    if (highest < std::numeric_limits<int64_t>::max()) ++highest;
    group.number = highest;
    if (!has_name) group.name = std::to_string(group.number);
  }
}

void GroupTable::GiveSecondaryNames() {
  absl::flat_hash_set<std::string> taken;
  for (const Entry& entry : entries_) {
    taken.insert(entry.group.name);
    taken.insert(std::to_string(entry.group.number));
  }
  for (Entry& entry : entries_) {
    const std::string& name = entry.secondary_name;
    if (name.empty() || name == entry.group.name) continue;
    entry.group.name = taken.contains(name) ? entry.secondary_kind + ":" + name : name;
  }
}

std::vector<MeshGroup> GroupTable::Finish(std::vector<std::pair<size_t, int32_t>> sources) && {
  CollectTriangles(std::move(sources));
  int64_t highest = 0;
  for (const Entry& entry : entries_) highest = std::max(highest, entry.group.number);
  std::erase_if(entries_, [](const Entry& entry) { return entry.group.triangles.empty(); });
  GiveNumbers(highest);
  GiveSecondaryNames();
  std::vector<MeshGroup> groups;
  groups.reserve(entries_.size());
  for (Entry& entry : entries_) groups.push_back(std::move(entry.group));
  std::ranges::stable_sort(groups, {}, &MeshGroup::number);
  return groups;
}

}  // namespace h2bem
