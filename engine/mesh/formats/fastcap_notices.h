#ifndef ENGINE_MESH_FORMATS_FASTCAP_NOTICES_H_
#define ENGINE_MESH_FORMATS_FASTCAP_NOTICES_H_

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "absl/strings/str_format.h"
#include "engine/mesh/formats/scanner.h"

namespace h2bem {

// Gives each kind of notice once, however many lines deserve it.
class FastCapNotices {
 public:
  // `sentence` has no full stop, and must outlive this object.
  void Add(std::string_view sentence, size_t position) {
    const auto known = std::ranges::find(entries_, sentence, &Entry::sentence);
    if (known == entries_.end()) {
      entries_.push_back({sentence, position, 1});
    } else {
      ++known->count;
    }
  }

  std::vector<std::string> Worded(const Scanner& text) const {
    std::vector<std::string> notices;
    notices.reserve(entries_.size());
    for (const auto& [sentence, first_position, count] : entries_) {
      notices.push_back(
          absl::StrFormat("%s. See %s%s.", sentence, text.PlaceAt(first_position),
                          count == 1 ? "" : absl::StrFormat(", the first of %d", count)));
    }
    return notices;
  }

 private:
  struct Entry {
    std::string_view sentence;
    size_t first_position;
    int64_t count;
  };

  std::vector<Entry> entries_;
};

}  // namespace h2bem

#endif  // ENGINE_MESH_FORMATS_FASTCAP_NOTICES_H_
