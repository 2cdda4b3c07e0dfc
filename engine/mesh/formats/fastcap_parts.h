#ifndef ENGINE_MESH_FORMATS_FASTCAP_PARTS_H_
#define ENGINE_MESH_FORMATS_FASTCAP_PARTS_H_

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "engine/mesh/formats/fastcap_notices.h"
#include "engine/mesh/formats/fastcap_statement.h"
#include "engine/mesh/formats/scanner.h"
#include "engine/mesh/mesh_labels.h"

namespace h2bem {

// The conductors and interfaces of a FastCap problem, and their names. A conductor is a name within
// a *chain*, which FastCap calls a group: the C and B lines that + joins.
class FastCapParts {
 public:
  // The panels outside any C or B line are a chain too.
  static constexpr int32_t kTopChain = 0;

  FastCapParts(const Scanner& text, FastCapNotices& notices) : text_(text), notices_(notices) {}

  // The chain that comes in this place among those of a list in `parent`. So two lists that are
  // joined share their chains. `title` is the name from a G line, or empty.
  int32_t Chain(int32_t parent, int32_t place, std::string_view title);

  // These return a part's handle.
  int32_t Conductor(int32_t chain, const FastCapStatement& panel);
  int32_t NewInterface(const FastCapStatement& line, std::string_view title);

  absl::Status Rename(int32_t chain, const FastCapStatement& line);

  // For each handle, that of the part which it has been merged into, or its own.
  std::vector<int32_t> Survivors() const;
  int32_t ChainOf(int32_t part) const { return parts_[part].chain; }
  bool is_interface(int32_t part) const { return parts_[part].is_interface; }

  // Sets the groups and the number of conductors. `owners` has a survivor for each triangle.
  absl::Status Label(const std::vector<int32_t>& owners, MeshLabels& labels) const;

 private:
  static constexpr int32_t kRenamed = -1;

  struct Part {
    std::string_view name;
    int32_t chain;
    size_t position;
    int32_t merged_into;  // This is an earlier part, or the part itself.
    bool is_interface;
  };

  int32_t NewChain(std::string_view title);
  void AppendGroups(const std::vector<int32_t>& parts, std::vector<std::vector<int32_t>>& triangles,
                    std::vector<MeshGroup>& groups) const;

  const Scanner& text_;
  FastCapNotices& notices_;
  std::vector<std::string> chain_titles_ = {"GROUP0"};
  absl::flat_hash_map<std::pair<int32_t, int32_t>, int32_t> chains_;
  std::vector<Part> parts_;
  absl::flat_hash_map<std::pair<int32_t, std::string_view>, int32_t> conductors_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_FASTCAP_PARTS_H_
