#ifndef ENGINE_MESH_FORMATS_GROUP_TABLE_H_
#define ENGINE_MESH_FORMATS_GROUP_TABLE_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "engine/mesh/mesh_labels.h"

namespace h2bem {

// The groups of a file, and the elements in each.
//
// Some names are *secondary*: materials, and those in comments. They never change what another name
// or number stands for. One that would gets its kind in front, as in "material:1".
class GroupTable {
 public:
  // This limit on an element's groups keeps a small file from asking for much memory.
  static constexpr size_t kMostForAnElement = 64;

  // These return a group's handle, and make the group if it is new.
  size_t Named(std::string_view name);
  size_t Numbered(int64_t number, int64_t dimension = 2);
  // A secondary group's number follows those of all the others.
  size_t Secondary(std::string_view kind, std::string_view name);

  void SetName(size_t group, std::string_view name);
  void SetSecondaryName(size_t group, std::string_view kind, std::string_view name);
  void Add(size_t group, size_t element) { members_.emplace_back(element, group); }

  // Returns the groups that have a triangle, sorted by number. A triangle is in the groups of each
  // element that `sources` pairs it with. Of two groups with one number, that of volumes gets a new
  // one.
  std::vector<MeshGroup> Finish(std::vector<std::pair<size_t, int32_t>> sources) &&;

 private:
  struct Entry {
    MeshGroup group;
    int64_t dimension = 2;
    bool needs_number = false;
    std::string secondary_kind = {};  // NOLINT(readability-redundant-member-init): optional.
    std::string secondary_name = {};  // NOLINT(readability-redundant-member-init): optional.
  };

  void CollectTriangles(std::vector<std::pair<size_t, int32_t>> sources);
  void GiveNumbers(int64_t highest);
  void GiveSecondaryNames();

  std::vector<Entry> entries_;
  absl::flat_hash_map<std::string, size_t> named_;
  absl::flat_hash_map<std::string, size_t> secondary_;
  absl::flat_hash_map<std::pair<int64_t, int64_t>, size_t> numbered_;
  std::vector<std::pair<size_t, size_t>> members_;  // Pairs of an element and a group.
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_GROUP_TABLE_H_
