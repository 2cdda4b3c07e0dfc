#ifndef ENGINE_MESH_FORMATS_NODE_NUMBERS_H_
#define ENGINE_MESH_FORMATS_NODE_NUMBERS_H_

#include <cstdint>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "absl/status/statusor.h"
#include "engine/mesh/formats/elements.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// The position in the file of each node number.
class NodeNumbers {
 public:
  // `noun` is what the format calls a node, for messages.
  explicit NodeNumbers(const char* noun = "node") : noun_(noun) {}

  // Gives the number to the next node. If it is taken, the error is at `position` of `in`.
  absl::Status Append(int64_t number, const Scanner& in, size_t position) {
    if (Find(number)) return in.ErrorAt(position, "%s %d is defined twice", noun_, number);
    if (others_.empty() && number == consecutive_ + 1) {
      ++consecutive_;
    } else {
      others_.emplace(number, consecutive_ + std::ssize(others_));
    }
    return absl::OkStatus();
  }

  // The position of one of the element's nodes. `in` serves the error if it has none.
  absl::StatusOr<int64_t> VertexOf(int64_t node, const FileElement& element,
                                   const Scanner& in) const {
    if (const std::optional<int64_t> vertex = Find(node)) return *vertex;
    return in.ErrorAt(element.position, "element %d refers to %s %d, which is not defined",
                      element.number, noun_, node);
  }

  std::optional<int64_t> Find(int64_t number) const {
    if (number >= 1 && number <= consecutive_) return number - 1;
    const auto entry = others_.find(number);
    return entry == others_.end() ? std::nullopt : std::optional(entry->second);
  }

 private:
  const char* noun_;
  int64_t consecutive_ = 0;  // Most files count 1, 2, 3 and so on, which needs no table.
  absl::flat_hash_map<int64_t, int64_t> others_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_NODE_NUMBERS_H_
