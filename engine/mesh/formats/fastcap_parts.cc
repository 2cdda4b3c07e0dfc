#include "engine/mesh/formats/fastcap_parts.h"

#include <algorithm>

#include "absl/container/flat_hash_set.h"
#include "absl/strings/str_format.h"
#include "engine/mesh/formats/encoding.h"

namespace h2bem {

int32_t FastCapParts::NewChain(std::string_view title) {
  const auto chain = static_cast<int32_t>(chain_titles_.size());
  chain_titles_.push_back(title.empty() ? absl::StrFormat("GROUP%d", chain) : PrintableName(title));
  return chain;
}

int32_t FastCapParts::Chain(int32_t parent, int32_t place, std::string_view title) {
  const auto [entry, is_new] = chains_.try_emplace({parent, place});
  if (is_new) entry->second = NewChain(title);
  return entry->second;
}

int32_t FastCapParts::Conductor(int32_t chain, const FastCapStatement& panel) {
  const auto [entry, is_new] = conductors_.try_emplace({chain, panel.name}, kRenamed);
  if (entry->second != kRenamed) return entry->second;
  if (!is_new)
    notices_.Add("Began a new conductor with a name that an N line had replaced", panel.position);
  entry->second = static_cast<int32_t>(parts_.size());
  parts_.push_back({panel.name, chain, panel.position, entry->second, /*is_interface=*/false});
  return entry->second;
}

// FastCap2 counts a D line as a group.
int32_t FastCapParts::NewInterface(const FastCapStatement& line, std::string_view title) {
  const auto part = static_cast<int32_t>(parts_.size());
  parts_.push_back({line.name, NewChain(title), line.position, part, /*is_interface=*/true});
  return part;
}

absl::Status FastCapParts::Rename(int32_t chain, const FastCapStatement& line) {
  const auto old = conductors_.find(std::pair(chain, line.name));
  if (old == conductors_.end() || old->second == kRenamed) {
    return text_.ErrorAt(line.position,
                         "N renames %s, but no earlier panel of its group has that name",
                         Quoted(line.name));
  }
  const int32_t part = std::exchange(old->second, kRenamed);
  int32_t& named = conductors_.try_emplace({chain, line.new_name}, kRenamed).first->second;
  if (named == kRenamed) {
    named = part;
  } else {
    notices_.Add(
        "Merged two conductors that an N line gives one name, as FasterCap does. FastCap2 "
        "would keep them apart",
        line.position);
    parts_[std::max(named, part)].merged_into = std::min(named, part);
    named = std::min(named, part);
  }
  parts_[named].name = line.new_name;
  return absl::OkStatus();
}

std::vector<int32_t> FastCapParts::Survivors() const {
  std::vector<int32_t> survivors(parts_.size());
  for (int32_t i = 0; i < std::ssize(parts_); ++i)
    survivors[i] = parts_[i].merged_into == i ? i : survivors[parts_[i].merged_into];
  return survivors;
}

void FastCapParts::AppendGroups(const std::vector<int32_t>& parts,
                                std::vector<std::vector<int32_t>>& triangles,
                                std::vector<MeshGroup>& groups) const {
  absl::flat_hash_map<std::string, int64_t> uses;
  absl::flat_hash_set<std::string> taken;
  for (const MeshGroup& group : groups) {
    ++uses[group.name];
    taken.insert(group.name);
  }
  for (const int32_t part : parts) ++uses[PrintableName(parts_[part].name)];
  for (const int32_t part : parts) {
    const int64_t number = std::ssize(groups) + 1;
    std::string name = PrintableName(parts_[part].name);
    if (uses[name] > 1) name += "%" + chain_titles_[parts_[part].chain];
    // Two G lines may give one name.
    while (!taken.insert(name).second) absl::StrAppendFormat(&name, "%%%d", number);
    groups.push_back({std::move(name), number, std::move(triangles[part])});
  }
}

absl::Status FastCapParts::Label(const std::vector<int32_t>& owners, MeshLabels& labels) const {
  std::vector<std::vector<int32_t>> triangles(parts_.size());
  for (int32_t i = 0; i < std::ssize(owners); ++i) triangles[owners[i]].push_back(i);
  std::vector<int32_t> conductors;
  std::vector<int32_t> interfaces;
  for (int32_t i = 0; i < std::ssize(parts_); ++i) {
    const Part& part = parts_[i];
    if (!triangles[i].empty()) {
      (part.is_interface ? interfaces : conductors).push_back(i);
    } else if (!part.is_interface && part.merged_into == i) {
      return text_.ErrorAt(part.position, "the conductor %s has no area", Quoted(part.name));
    }
  }
  labels.conductor_count = std::ssize(conductors);
  AppendGroups(conductors, triangles, labels.groups);
  AppendGroups(interfaces, triangles, labels.groups);
  return absl::OkStatus();
}

}  // namespace h2bem
